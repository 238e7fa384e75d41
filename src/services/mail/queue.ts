import type { Database, Db } from '../../db/database.js';
import type { StoredMail } from '../../domain/mail.js';
import { insertMail, setMailStatus } from '../../repositories/mail.js';
import { queueJob } from '../../repositories/system/jobs.js';
import type { Services } from '../services.js';
import { renderMail } from './render.js';

export type MailServices = Pick<Services, 'config' | 'settings' | 'templates'>;

export interface MailRequest {
  to: string;
  /** A file in `views/mail/`, without `.njk`. */
  template: string;
  values: object;
  headers?: Record<string, string>;
  /** It holds a link that acts for its reader, so the outbox erases the body once it is sent. */
  secret?: boolean;
}

export const SEND_MAIL = 'send-mail';
export const BULK_QUEUE = 'bulk-mail';

/** Pauses grow from 3 seconds to 18 minutes over a round. `deliverMail` starts another when one ends. */
const ATTEMPTS_PER_ROUND = 8;

/**
 * Each queue sends one message at a time, so a hanging mail server cannot hold every worker.
 * Mail to subscribers has its own, so a campaign does not delay a password reset.
 */
export function queueDelivery(
  db: Db,
  { id, headers }: Pick<StoredMail, 'id' | 'headers'>,
  delayMs = 0,
): Promise<void> {
  const queueName = 'List-Unsubscribe' in headers ? BULK_QUEUE : 'mail';
  return queueJob(
    db,
    SEND_MAIL,
    { id },
    { queueName, jobKey: `mail:${id}`, maxAttempts: ATTEMPTS_PER_ROUND, delayMs },
  );
}

/** Pass the transaction that causes the message, so that both happen or neither does. Gives its id. */
export async function queueMail(services: MailServices, tx: Db, request: MailRequest): Promise<number> {
  const { to, template, values, headers = {}, secret = false } = request;
  const status = services.config.smtpUrl ? 'waiting' : 'kept';
  const rendered = renderMail(services, template, values);
  const { id } = await insertMail(tx, { ...rendered, recipient: to, template, headers, secret, status });
  if (status === 'waiting') await queueDelivery(tx, { id, headers });
  return id;
}

/** Sends a message that was kept or refused, or a waiting one without its pause. */
export function sendNow(db: Database, mail: StoredMail): Promise<void> {
  return db.transaction(async (tx) => {
    await setMailStatus(tx, mail.id, 'waiting');
    await queueDelivery(tx, mail);
  });
}
