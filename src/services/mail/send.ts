import { setTimeout as sleep } from 'node:timers/promises';
import type { Blame, StoredMail } from '../../domain/mail/mail.js';
import { causeOf } from '../../domain/mail/replies.js';
import { retryAfter } from '../../domain/mail/retries.js';
import type { Sender, Smtp } from '../../integrations/smtp.js';
import { SECOND } from '../../platform/clock.js';
import { outageOf } from '../../platform/outage.js';
import { findLastSentAt, markFailed, markSent } from '../../repositories/mail/queue.js';
import type { Services } from '../services.js';
import { bringUpToDate } from './outdated.js';

export type SendServices = Pick<Services, 'config' | 'db' | 'log' | 'settings'>;

/** Most servers accept only the sender that they know, so `MAIL_FROM` wins, and replies still reach the shop. */
export function mailSender({ config, settings }: Pick<Services, 'config' | 'settings'>): Sender {
  const { name, email } = settings.shop;
  const address = config.environment.MAIL_FROM?.trim() || email || `shop@${new URL(config.baseUrl).hostname}`;
  return { name, address, replyTo: email && email !== address ? email : undefined };
}

/** A message that is not recorded would be sent again, so this waits for a database that is away. */
async function recordSent({ db }: SendServices, mail: StoredMail, stop?: AbortSignal): Promise<void> {
  for (;;) {
    try {
      return await markSent(db, mail);
    } catch (error) {
      if (!outageOf(error) || stop?.aborted) throw error;
      await sleep(SECOND);
    }
  }
}

/** Tries one waiting message, and records what came of it. */
export async function sendMail(
  services: SendServices,
  smtp: Smtp,
  stored: StoredMail,
  stop?: AbortSignal,
): Promise<'sent' | 'not-tried' | Blame> {
  const { db, log } = services;
  const mail = await db.transaction((tx) => bringUpToDate(tx, stored));
  if (!mail) return 'not-tried';
  const delivery = await smtp.send(mailSender(services), mail, stop);
  if (delivery.outcome === 'interrupted') return 'not-tried';
  if (delivery.outcome === 'sent') {
    await recordSent(services, mail, stop);
    return 'sent';
  }
  const retry = retryAfter(causeOf(delivery), mail, await findLastSentAt(db));
  await markFailed(db, mail, { ...retry, reason: delivery.text });
  // The server's own words may quote the recipient, so they go to the outbox and not to the log.
  log.warn({ place: retry.blame }, `Message ${mail.id} could not be sent; the outbox says why`);
  return retry.blame;
}
