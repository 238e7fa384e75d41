import sql, { type Sql } from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Customer } from '../../domain/customers/customer.js';
import type { Blame, Mail, MailState, MailStatus, StoredMail } from '../../domain/mail/mail.js';
import { DAY, fromNow } from '../../platform/clock.js';
import type { Paging } from '../../platform/paging.js';

/** What a message is about, and so what can outdate it. */
export type MailTopic = Partial<Pick<StoredMail, 'thread' | 'orderId' | 'campaignId' | 'alert'>>;

type NewMail = Mail & MailTopic & Pick<StoredMail, 'template' | 'templateError' | 'secret' | 'status'>;

export function insertMail(db: Db, mail: NewMail): Promise<{ id: number }> {
  return db.one(sql`
    INSERT INTO outbox (recipient, template, subject, html, plain, headers, secret, status, created_at,
                        thread, order_id, campaign_id, alert, template_error)
    VALUES (${mail.recipient}, ${mail.template}, ${mail.subject}, ${mail.html}, ${mail.plain},
            ${JSON.stringify(mail.headers)}, ${mail.secret}, ${mail.status}, ${db.clock.now()},
            ${mail.thread ?? null}, ${mail.orderId ?? null}, ${mail.campaignId ?? null},
            ${mail.alert ? JSON.stringify(mail.alert) : null}, left(${mail.templateError}, 500))
    RETURNING id`);
}

export function findMail(db: Db, id: number): Promise<StoredMail | undefined> {
  return db.maybe(sql`SELECT * FROM outbox WHERE id = ${id}`);
}

/** Oldest first. */
export function findMailOfOrder(db: Db, orderId: number): Promise<MailState[]> {
  return db.rows(
    sql`SELECT id, template, status, last_error FROM outbox WHERE order_id = ${orderId} ORDER BY id`,
  );
}

export interface MailSearch {
  text: string;
  status: MailStatus | undefined;
  campaignId: number | undefined;
}

export type MailSummary = MailState & Pick<StoredMail, 'recipient' | 'subject' | 'createdAt'>;

function matching({ text, status, campaignId }: MailSearch): Sql {
  return sql`
    (${text} = '' OR strpos(lower(recipient || ' ' || subject), lower(${text})) > 0)
    AND status = coalesce(${status ?? null}, status)
    AND ${campaignId === undefined ? sql`true` : sql`campaign_id = ${campaignId}`}`;
}

export async function countMail(db: Db, search: MailSearch): Promise<number> {
  return (await db.one<{ count: number }>(sql`SELECT count(*) FROM outbox WHERE ${matching(search)}`)).count;
}

export function listMail(db: Db, search: MailSearch, { pageSize, offset }: Paging): Promise<MailSummary[]> {
  return db.rows(sql`
    SELECT id, template, recipient, subject, status, last_error, created_at FROM outbox WHERE ${matching(search)}
    ORDER BY id DESC LIMIT ${pageSize} OFFSET ${offset}`);
}

export interface Holdup {
  blame: Blame;
  count: number;
  /** The message that was tried last, and what the server said to it. */
  id: number;
  lastError: string;
}

/** The messages that wait after a failed try, by what is to blame. The server's trouble comes first. */
export function findHoldups(db: Db): Promise<Holdup[]> {
  return db.rows(sql`
    SELECT DISTINCT ON (blame) blame, count(*) OVER (PARTITION BY blame), id, last_error
    FROM outbox WHERE status = 'waiting' AND blame IS NOT NULL
    ORDER BY blame DESC, tried_at DESC NULLS LAST`);
}

/** The latest message for which the standard template stood in, unless the theme's has worked since. */
export function findTemplateError(
  db: Db,
): Promise<Pick<StoredMail, 'template' | 'templateError'> | undefined> {
  return db.maybe(sql`
    SELECT template, template_error FROM outbox m
    WHERE template_error IS NOT NULL AND created_at > ${fromNow(db.clock, -7 * DAY)}
      AND NOT EXISTS (SELECT FROM outbox WHERE id > m.id AND template = m.template)
    ORDER BY id DESC LIMIT 1`);
}

/** Gives the waiting messages of these templates a new recipient, and a fresh start. */
export async function readdressMail(db: Db, templates: string[], recipient: string): Promise<void> {
  await db.run(sql`
    UPDATE outbox SET recipient = ${recipient}, retry_at = NULL, deferrals = 0
    WHERE status = 'waiting' AND template = ANY (${templates}) AND recipient <> ${recipient}`);
}

export async function dropWaitingMailTo(
  db: Db,
  email: string,
  template: string,
  reason: string,
): Promise<void> {
  await db.run(sql`
    UPDATE outbox SET status = 'dropped', last_error = ${reason}
    WHERE recipient = ${email} AND template = ${template} AND status = 'waiting'`);
}

/** An unconfirmed address may be somebody else's, so then only the mail about the account goes. */
export async function deleteMailTo(db: Db, { id, email, confirmed }: Customer): Promise<void> {
  await db.run(sql`
    DELETE FROM outbox
    WHERE recipient = ${email}
      AND (template LIKE 'account/%' OR (alert ->> 'customerId')::int = ${id}
           OR (${confirmed} AND (bulk OR status <> 'waiting')))`);
}

export async function deleteOldMail(db: Db, days: { sent: number; unsent: number }): Promise<void> {
  await db.run(sql`
    DELETE FROM outbox
    WHERE sent_at < ${fromNow(db.clock, -days.sent * DAY)}
       OR (status NOT IN ('waiting', 'sent') AND created_at < ${fromNow(db.clock, -days.unsent * DAY)})`);
}

export async function countRefusedOrderMail(db: Db, since: Date): Promise<number> {
  const { count } = await db.one<{ count: number }>(sql`
    SELECT count(*) FROM outbox WHERE status = 'refused' AND order_id IS NOT NULL AND tried_at >= ${since}`);
  return count;
}
