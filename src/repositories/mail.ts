import sql, { type Sql } from 'sql-template-tag';
import type { Db } from '../db/database.js';
import type { Customer } from '../domain/customers/customer.js';
import type { Mail, MailStatus, StoredMail } from '../domain/mail.js';
import { DAY, fromNow } from '../platform/clock.js';
import type { Paging } from '../platform/paging.js';

type NewMail = Mail & Pick<StoredMail, 'template' | 'secret' | 'status'>;

export function insertMail(db: Db, mail: NewMail): Promise<{ id: number }> {
  return db.one(sql`
    INSERT INTO outbox (recipient, template, subject, html, plain, headers, secret, status, created_at)
    VALUES (${mail.recipient}, ${mail.template}, ${mail.subject}, ${mail.html}, ${mail.plain},
            ${JSON.stringify(mail.headers)}, ${mail.secret}, ${mail.status}, ${db.clock.now()})
    RETURNING id`);
}

export function findMail(db: Db, id: number): Promise<StoredMail | undefined> {
  return db.maybe(sql`SELECT * FROM outbox WHERE id = ${id}`);
}

export async function markSent(db: Db, id: number): Promise<void> {
  await db.run(sql`
    UPDATE outbox
    SET status = 'sent', sent_at = ${db.clock.now()}, attempts = attempts + 1, last_error = '',
        html = CASE WHEN secret THEN '' ELSE html END,
        plain = CASE WHEN secret THEN '' ELSE plain END
    WHERE id = ${id}`);
}

export async function markFailed(
  db: Db,
  id: number,
  status: 'waiting' | 'refused',
  reason: string,
): Promise<void> {
  await db.run(sql`
    UPDATE outbox SET status = ${status}, attempts = attempts + 1, last_error = left(${reason}, 500)
    WHERE id = ${id} AND status = 'waiting'`);
}

export async function setMailStatus(db: Db, id: number, status: 'waiting' | 'kept'): Promise<void> {
  await db.run(sql`UPDATE outbox SET status = ${status} WHERE id = ${id} AND status <> 'sent'`);
}

export interface MailSearch {
  text: string;
  status: MailStatus | undefined;
}

export type MailSummary = Pick<
  StoredMail,
  'id' | 'recipient' | 'subject' | 'status' | 'lastError' | 'createdAt'
>;

function matching({ text, status }: MailSearch): Sql {
  return sql`
    (${text} = '' OR strpos(lower(recipient || ' ' || subject), lower(${text})) > 0)
    AND status = coalesce(${status ?? null}, status)`;
}

export async function countMail(db: Db, search: MailSearch): Promise<number> {
  return (await db.one<{ count: number }>(sql`SELECT count(*) FROM outbox WHERE ${matching(search)}`)).count;
}

export function listMail(db: Db, search: MailSearch, { pageSize, offset }: Paging): Promise<MailSummary[]> {
  return db.rows(sql`
    SELECT id, recipient, subject, status, last_error, created_at FROM outbox WHERE ${matching(search)}
    ORDER BY id DESC LIMIT ${pageSize} OFFSET ${offset}`);
}

/** How many messages are waiting after a failed attempt, and why the newest of them failed. */
export function findMailTrouble(db: Db): Promise<{ count: number; lastError: string } | undefined> {
  return db.maybe(sql`
    SELECT count(*) OVER (), last_error FROM outbox WHERE status = 'waiting' AND last_error <> ''
    ORDER BY id DESC LIMIT 1`);
}

/** An unconfirmed address may be somebody else's, so then only the mail about the account goes. */
export async function deleteMailTo(db: Db, { email, confirmed }: Customer): Promise<void> {
  await db.run(sql`
    DELETE FROM outbox
    WHERE recipient = ${email} AND (template LIKE 'account/%' OR (${confirmed} AND status <> 'waiting'))`);
}

export async function deleteOldMail(db: Db, days: { sent: number; unsent: number }): Promise<void> {
  await db.run(sql`
    DELETE FROM outbox
    WHERE sent_at < ${fromNow(db.clock, -days.sent * DAY)}
       OR (status IN ('kept', 'refused') AND created_at < ${fromNow(db.clock, -days.unsent * DAY)})`);
}
