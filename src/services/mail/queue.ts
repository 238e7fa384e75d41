import type { Database, Db } from '../../db/database.js';
import { insertMail, type MailTopic } from '../../repositories/mail/outbox.js';
import { endServerPauses, hurryThread, markWaiting } from '../../repositories/mail/queue.js';
import { type JobOptions, queueJob } from '../../repositories/system/jobs.js';
import type { Services } from '../services.js';
import { renderMail, renderOrStandard } from './render.js';

export type MailServices = Pick<Services, 'config' | 'settings' | 'templates'>;

export interface MailRequest extends MailTopic {
  to: string;
  /** A file in `views/mail/`, without `.njk`. */
  template: string;
  values: object;
  headers?: Record<string, string>;
  /** It holds a link that acts for its reader, so the outbox erases the body once it is sent. */
  secret?: boolean;
  /** It cannot be written later, so the standard template stands in for a theme's that has a mistake. */
  orStandard?: boolean;
}

export const DELIVER_MAIL = 'deliver-mail';

/** These jobs share a queue, so only one process at a time sends mail, and none is sent twice or out of order. */
export function queueDelivery(db: Db, options: Pick<JobOptions, 'delayMs' | 'jobKey'> = {}): Promise<void> {
  return queueJob(db, DELIVER_MAIL, {}, { ...options, queueName: 'outbox' });
}

async function writeMail(services: MailServices, tx: Db, request: MailRequest): Promise<number> {
  const { to, template, values, headers = {}, secret = false, orStandard, ...topic } = request;
  const status = services.config.smtpUrl ? 'waiting' : 'kept';
  const rendered = orStandard
    ? renderOrStandard(services, template, values)
    : { ...renderMail(services, template, values), templateError: null };
  const { id } = await insertMail(tx, {
    ...rendered,
    ...topic,
    recipient: to,
    template,
    headers,
    secret,
    status,
  });
  if (topic.thread) await hurryThread(tx, topic.thread);
  return id;
}

/** Pass the transaction that causes the message, so that both happen or neither does. Gives its id. */
export async function queueMail(services: MailServices, tx: Db, request: MailRequest): Promise<number> {
  const id = await writeMail(services, tx, request);
  if (services.config.smtpUrl) await queueDelivery(tx);
  return id;
}

/** The same for many messages, with one job for them all. */
export async function queueMails(services: MailServices, tx: Db, requests: MailRequest[]): Promise<void> {
  for (const request of requests) await writeMail(services, tx, request);
  if (services.config.smtpUrl && requests.length > 0) await queueDelivery(tx);
}

/** Sends a message that was kept or refused, or a waiting one without its pause or that of an outage. */
export function sendNow(db: Database, id: number): Promise<void> {
  return db.transaction(async (tx) => {
    await markWaiting(tx, id);
    await endServerPauses(tx);
    await queueDelivery(tx);
  });
}
