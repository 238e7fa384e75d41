import type { Db } from '../db/database.js';
import type { Card } from '../domain/catalog/listing.js';
import { SECOND } from '../platform/clock.js';
import { outageOf } from '../platform/outage.js';
import type { Result } from '../platform/result.js';
import { failure, success } from '../platform/result.js';
import { findRecommendations } from '../repositories/catalog/recommendations.js';
import {
  type Campaign,
  countCampaignMail,
  findCampaignProducts,
  fixRecipients,
  lockCampaign,
  markSending,
  type Recipient,
  recordFailure,
  recordProgress,
  takeRecipients,
} from '../repositories/promotions/campaigns.js';
import { queueJob } from '../repositories/system/jobs.js';
import { type MailServices, queueMails } from './mail/queue.js';
import { tryRenderMail } from './mail/render.js';
import { unsubscribeLink } from './mail/unsubscribe.js';
import type { Services } from './services.js';

export type CampaignServices = MailServices & Pick<Services, 'db' | 'log' | 'secret'>;

export const SEND_CAMPAIGN = 'send-campaign';
const TEMPLATE = 'recommendations';
const BATCH_SIZE = 25;
/** Writing pauses while this many of a campaign's messages wait, so a large audience never floods the outbox. */
const MAX_WAITING = 500;
const FULL_PAUSE = 5 * SECOND;
const FAILURE_PAUSE = 30 * SECOND;

/** What the message shows: for a draft, what it would show if it went now. */
export async function cardsOf(db: Db, campaign: Campaign): Promise<Card[]> {
  if (campaign.cards) return campaign.cards;
  const ids = (await findCampaignProducts(db, campaign.id)).map(({ id }) => id);
  return (await findRecommendations(db, ids)).cards;
}

export function previewMessage(
  services: CampaignServices,
  campaign: Campaign,
  cards: Card[],
  reader: Pick<Recipient, 'name'>,
): Result<{ html: string }, 'broken-template'> {
  return tryRenderMail(services, TEMPLATE, { campaign, cards, reader, unsubscribeUrl: '#' });
}

function queueBatch(tx: Db, id: number, delayMs = 0): Promise<void> {
  return queueJob(tx, SEND_CAMPAIGN, { id }, { queueName: 'bulk-mail', delayMs });
}

/** Only a draft can start, so a second click finds nothing to do. */
export function startCampaign(
  services: CampaignServices,
  id: number,
): Promise<Result<{ recipients: number }>> {
  return services.db.transaction(async (tx) => {
    const campaign = await lockCampaign(tx, id);
    if (campaign?.status !== 'draft')
      return failure('already-sent', 'This campaign has already been started.');
    const cards = await cardsOf(tx, campaign);
    if (cards.length === 0)
      return failure('nothing-to-recommend', 'There is nothing in stock to recommend with these products.');
    if (!previewMessage(services, campaign, cards, { name: '…' }).ok)
      return failure(
        'broken-template',
        'Nothing was sent, because your theme’s template for it has a mistake.',
      );
    const recipients = await fixRecipients(tx, id);
    if (recipients === 0) return failure('no-recipients', 'Nobody who bought these products has opted in.');
    await markSending(tx, id, cards);
    await queueBatch(tx, id);
    return success({ recipients });
  });
}

function writeBatch(services: CampaignServices, id: number): Promise<void> {
  return services.db.transaction(async (tx) => {
    const campaign = await lockCampaign(tx, id);
    if (campaign?.status !== 'sending') return;
    if ((await countCampaignMail(tx, id)).waiting >= MAX_WAITING) return queueBatch(tx, id, FULL_PAUSE);
    const taken = await takeRecipients(tx, id, BATCH_SIZE);
    const readers = taken.filter(({ optedIn }) => optedIn);
    const requests = readers.map((reader) => {
      const { url, headers } = unsubscribeLink(services, 'marketing', reader.email);
      const values = { campaign, cards: campaign.cards, reader, unsubscribeUrl: url };
      return { to: reader.email, template: TEMPLATE, values, headers, campaignId: id };
    });
    await queueMails(services, tx, requests);
    await recordProgress(tx, id, readers.length, taken.length > 0 ? 'sending' : 'sent');
    if (taken.length > 0) await queueBatch(tx, id);
  });
}

/** A fault, such as a typo in the theme, leaves the campaign's other readers waiting until it is put right. */
export async function sendNextBatch(services: CampaignServices, id: number): Promise<void> {
  try {
    await writeBatch(services, id);
  } catch (error) {
    if (outageOf(error)) throw error;
    services.log.error(
      { err: error, place: SEND_CAMPAIGN },
      'A campaign is held up, and will be tried again',
    );
    await recordFailure(services.db, id, (error as Error).message);
    await queueBatch(services.db, id, FAILURE_PAUSE);
  }
}
