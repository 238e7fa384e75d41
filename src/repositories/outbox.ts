import sql from 'sql-template-tag';
import type { Db } from '../db/database.js';
import type { Mail, StoredMail } from '../domain/mail.js';

type NewMail = Mail & Pick<StoredMail, 'template' | 'secret' | 'status'>;

export function insertMail(db: Db, mail: NewMail): Promise<{ id: number }> {
  return db.one(sql`
    INSERT INTO outbox (recipient, template, subject, html, plain, headers, secret, status)
    VALUES (${mail.recipient}, ${mail.template}, ${mail.subject}, ${mail.html}, ${mail.plain},
            ${JSON.stringify(mail.headers)}, ${mail.secret}, ${mail.status})
    RETURNING id`);
}

export function findMail(db: Db, id: number): Promise<StoredMail | undefined> {
  return db.maybe(sql`SELECT * FROM outbox WHERE id = ${id}`);
}

export async function markSent(db: Db, id: number): Promise<void> {
  await db.run(sql`
    UPDATE outbox
    SET status = 'sent', sent_at = now(), attempts = attempts + 1, last_error = '',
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
    WHERE id = ${id}`);
}

export async function setMailStatus(db: Db, id: number, status: 'waiting' | 'kept'): Promise<void> {
  await db.run(sql`UPDATE outbox SET status = ${status} WHERE id = ${id} AND status <> 'sent'`);
}
