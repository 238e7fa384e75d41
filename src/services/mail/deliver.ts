import { type Sender, sendOverSmtp } from '../../integrations/smtp.js';
import { isOptedIn } from '../../repositories/customers/customers.js';
import { findMail, markFailed, markSent, setMailStatus } from '../../repositories/mail.js';
import type { Services } from '../services.js';
import { queueDelivery } from './queue.js';
import { isMarketing } from './unsubscribe.js';

const PAUSE_BETWEEN_ROUNDS_MS = 30 * 60_000;

/** Most servers accept only the sender that they know, so `MAIL_FROM` wins, and replies still reach the shop. */
export function mailSender({ config, settings }: Pick<Services, 'config' | 'settings'>): Sender {
  const { name, email } = settings.shop;
  const address = config.environment.MAIL_FROM?.trim() || email || `shop@${new URL(config.baseUrl).hostname}`;
  return { name, address, replyTo: email && email !== address ? email : undefined };
}

/** Throws when the message should be tried again. It is never given up while the server is merely unreachable. */
export async function deliverMail(
  services: Pick<Services, 'config' | 'db' | 'settings'>,
  id: number,
  endsRound: boolean,
): Promise<void> {
  const { config, db } = services;
  const mail = await findMail(db, id);
  if (mail?.status !== 'waiting') return;
  if (!config.smtpUrl) return setMailStatus(db, id, 'kept');
  if (isMarketing(mail) && !(await isOptedIn(db, mail.recipient))) {
    return markFailed(db, id, 'refused', 'Not sent: the reader has opted out since this was written.');
  }

  const delivery = await sendOverSmtp(config.smtpUrl, mailSender(services), mail);
  if (delivery.outcome === 'sent') return markSent(db, id);
  if (delivery.outcome === 'refused') return markFailed(db, id, 'refused', delivery.reason);
  await markFailed(db, id, 'waiting', delivery.reason);
  if (endsRound) return queueDelivery(db, mail, PAUSE_BETWEEN_ROUNDS_MS);
  // The server's own words may quote the recipient, so they go to the outbox and not to the log.
  throw new Error(`Message ${id} could not be sent; the outbox says why`);
}
