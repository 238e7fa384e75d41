import sql, { empty } from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Blame, StoredMail } from '../../domain/mail/mail.js';
import type { ServerTrouble } from '../../domain/mail/retries.js';
import { fromNow } from '../../platform/clock.js';

export interface Turn {
  /** The messages that are on their way. Nothing else of their threads may go. */
  underWay: Pick<StoredMail, 'id' | 'thread'>[];
  withBulk: boolean;
  /** By default, important mail goes first, oldest first. The other two take turns among the messages. */
  order?: 'important-longest-untried' | 'longest-untried';
}

const ORDERS = {
  oldest: sql`m.bulk, m.id`,
  'important-longest-untried': sql`m.bulk, m.tried_at NULLS FIRST, m.id`,
  'longest-untried': sql`m.tried_at NULLS FIRST, m.id`,
};

/**
 * A message waits for the earlier ones of its thread. One that the server objects to may never go, so after
 * each of its tries the next gets a try too.
 */
export function findNextMail(db: Db, { underWay, withBulk, order }: Turn): Promise<StoredMail | undefined> {
  return db.maybe(sql`
    SELECT * FROM outbox m
    WHERE m.status = 'waiting' AND (m.retry_at IS NULL OR m.retry_at <= ${db.clock.now()})
      ${withBulk ? empty : sql`AND NOT m.bulk`}
      AND m.id <> ALL (${underWay.map(({ id }) => id)})
      AND (m.thread IS NULL OR m.thread <> ALL (${underWay.flatMap(({ thread }) => thread ?? [])}))
      AND NOT EXISTS (
        SELECT FROM outbox earlier
        WHERE earlier.thread = m.thread AND earlier.id < m.id AND earlier.status = 'waiting'
          AND (earlier.blame = 'message' AND earlier.retry_at IS NOT NULL
               AND earlier.tried_at >= coalesce(m.tried_at, m.created_at)) IS NOT TRUE)
    ORDER BY ${ORDERS[order ?? 'oldest']} LIMIT 1`);
}

export async function hasWaitingMail(db: Db): Promise<boolean> {
  return Boolean(await db.maybe(sql`SELECT FROM outbox WHERE status = 'waiting' LIMIT 1`));
}

export async function findLastSentAt(db: Db): Promise<Date | null> {
  return (await db.one<{ max: Date | null }>(sql`SELECT max(sent_at) FROM outbox`)).max;
}

export function findServerTrouble(db: Db): Promise<ServerTrouble> {
  return db.one(sql`
    SELECT count(*) AS messages, coalesce(sum(attempts), 0) AS attempts, max(tried_at) AS last_tried_at
    FROM outbox
    WHERE status = 'waiting' AND blame = 'server' AND retry_at IS NOT NULL
      AND tried_at > (SELECT coalesce(max(sent_at), '-infinity') FROM outbox)`);
}

/**
 * Whatever its status has become meanwhile, the message has gone. The earlier ones that it passed could now
 * only arrive out of order, so they are given up. The reference guards against a backup restored meanwhile.
 */
export async function markSent(db: Db, { id, reference, recipient }: StoredMail): Promise<void> {
  await db.run(sql`
    WITH sent AS (
      UPDATE outbox
      SET status = 'sent', sent_at = ${db.clock.now()}, recipient = ${recipient}, attempts = attempts + 1,
          last_error = '', blame = NULL, retry_at = NULL,
          html = CASE WHEN secret THEN '' ELSE html END,
          plain = CASE WHEN secret THEN '' ELSE plain END
      WHERE id = ${id} AND reference = ${reference} AND status <> 'sent'
      RETURNING thread, campaign_id
    ), passed AS (
      UPDATE outbox SET status = 'refused'
      WHERE thread = (SELECT thread FROM sent) AND id < ${id} AND status = 'waiting' AND blame = 'message'
    )
    UPDATE campaigns SET delivered = delivered + 1 WHERE id = (SELECT campaign_id FROM sent)`);
}

/** Without a pause, the message is given up. */
export async function markFailed(
  db: Db,
  { id, recipient }: StoredMail,
  { blame, pause, reason }: { blame: Blame; pause?: number; reason: string },
): Promise<void> {
  await db.run(sql`
    UPDATE outbox
    SET status = ${pause === undefined ? 'refused' : 'waiting'}, blame = ${blame},
        last_error = left(${reason.replaceAll('\0', '')}, 500),
        attempts = attempts + 1, deferrals = deferrals + ${blame === 'server' ? 0 : 1},
        tried_at = ${db.clock.now()}, retry_at = ${fromNow(db.clock, pause ?? 0)}
    WHERE id = ${id} AND recipient = ${recipient} AND status = 'waiting'`);
}

export async function markDropped(db: Db, id: number, reason: string): Promise<void> {
  await db.run(sql`
    UPDATE outbox SET status = 'dropped', last_error = ${reason} WHERE id = ${id} AND status = 'waiting'`);
}

/** Keeps one waiting message, or all. Gives the number kept. */
export function markKept(db: Db, id?: number): Promise<number> {
  return db.run(sql`
    UPDATE outbox SET status = 'kept' WHERE status = 'waiting' ${id === undefined ? empty : sql`AND id = ${id}`}`);
}

export async function markWaiting(db: Db, id: number): Promise<void> {
  await db.run(sql`
    UPDATE outbox
    SET status = 'waiting', retry_at = NULL, deferrals = 0,
        blame = CASE WHEN status = 'waiting' THEN blame END,
        last_error = CASE WHEN status = 'waiting' THEN last_error ELSE '' END
    WHERE id = ${id} AND status <> 'sent'`);
}

/** Makes due at once what waits for the server, which ends the pause of an outage. */
export async function endServerPauses(db: Db): Promise<void> {
  await db.run(sql`
    UPDATE outbox SET retry_at = NULL WHERE status = 'waiting' AND blame = 'server' AND retry_at IS NOT NULL`);
}

/** A thread's new message should not sit out the long pause of one that the server objects to. */
export async function hurryThread(db: Db, thread: string): Promise<void> {
  await db.run(sql`
    UPDATE outbox SET retry_at = NULL WHERE thread = ${thread} AND status = 'waiting' AND blame = 'message'`);
}
