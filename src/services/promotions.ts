import type { Db } from '../db/database.js';
import type { Card } from '../domain/catalog/listing.js';
import type { Result } from '../platform/result.js';
import { failure, success } from '../platform/result.js';
import { findRecommendations } from '../repositories/catalog/recommendations.js';
import {
  type Campaign,
  findCampaignProducts,
  fixRecipients,
  lockCampaign,
  markSending,
  type Recipient,
  recordProgress,
  takeRecipients,
} from '../repositories/promotions/campaigns.js';
import { queueJob } from '../repositories/system/jobs.js';
import { BULK_QUEUE, type MailServices, queueMail } from './mail/queue.js';
import { renderMail } from './mail/render.js';
import { unsubscribeLink } from './mail/unsubscribe.js';
import type { Services } from './services.js';

export type CampaignServices = MailServices & Pick<Services, 'db' | 'secret'>;

export const SEND_CAMPAIGN = 'send-campaign';
const TEMPLATE = 'recommendations';
const BATCH_SIZE = 25;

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
): string {
  return renderMail(services, TEMPLATE, { campaign, cards, reader, unsubscribeUrl: '#' }).html;
}

/** A batch waits its turn behind the last batch's messages, so a large audience never floods the outbox. */
function queueBatch(tx: Db, id: number): Promise<void> {
  return queueJob(tx, SEND_CAMPAIGN, { id }, { queueName: BULK_QUEUE });
}

/** Only a draft can start, so a second click finds nothing to do. */
export function startCampaign({ db }: CampaignServices, id: number): Promise<Result<{ recipients: number }>> {
  return db.transaction(async (tx) => {
    const campaign = await lockCampaign(tx, id);
    if (campaign?.status !== 'draft') return failure('already-sent', 'This campaign has already been sent.');
    const cards = await cardsOf(tx, campaign);
    if (cards.length === 0)
      return failure('nothing-to-recommend', 'There is nothing in stock to recommend with these products.');
    const recipients = await fixRecipients(tx, id);
    if (recipients === 0) return failure('no-recipients', 'Nobody who bought these products has opted in.');
    await markSending(tx, id, cards);
    await queueBatch(tx, id);
    return success({ recipients });
  });
}

export function sendNextBatch(services: CampaignServices, id: number): Promise<void> {
  return services.db.transaction(async (tx) => {
    const campaign = await lockCampaign(tx, id);
    if (campaign?.status !== 'sending') return;
    const taken = await takeRecipients(tx, id, BATCH_SIZE);
    const readers = taken.filter(({ optedIn }) => optedIn);
    for (const reader of readers) {
      const { url, headers } = unsubscribeLink(services, 'marketing', reader.email);
      const values = { campaign, cards: campaign.cards, reader, unsubscribeUrl: url };
      await queueMail(services, tx, { to: reader.email, template: TEMPLATE, values, headers });
    }
    await recordProgress(tx, id, readers.length, taken.length > 0 ? 'sending' : 'sent');
    if (taken.length > 0) await queueBatch(tx, id);
  });
}
