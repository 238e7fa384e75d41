import type { Sql } from 'sql-template-tag';
import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Follower, ShopEvent, UnfollowedEvent } from '../../domain/events.js';
import { EVENT_COLUMNS } from './events.js';

/** One follower's work on one subject. Its events are followed one at a time, oldest first. */
export interface Lane {
  follower: Follower;
  subjectType: string;
  subjectId: number;
}

function inLane({ follower, subjectType, subjectId }: Lane): Sql {
  return sql`b.follower = ${follower} AND e.subject_type = ${subjectType} AND e.subject_id = ${subjectId}`;
}

/** Waits for any other job that is in the lane, and holds it until the transaction ends. */
export async function lockNextEvent(tx: Db, lane: Lane): Promise<ShopEvent | undefined> {
  await tx.run(sql`SELECT pg_advisory_xact_lock(hashtext(${lane.follower}), ${lane.subjectId})`);
  return tx.maybe(sql`
    SELECT ${EVENT_COLUMNS} FROM event_backlog b JOIN events e ON e.id = b.event_id
    WHERE ${inLane(lane)}
    ORDER BY e.id LIMIT 1`);
}

export async function markFollowed(tx: Db, follower: Follower, eventId: number): Promise<void> {
  await tx.run(sql`DELETE FROM event_backlog WHERE event_id = ${eventId} AND follower = ${follower}`);
}

export async function postponeLane(db: Db, lane: Lane, retryAt: Date, failure: string): Promise<void> {
  await db.run(sql`
    UPDATE event_backlog b SET retry_at = ${retryAt}, failure = left(${failure}, 500)
    FROM events e
    WHERE e.id = b.event_id AND ${inLane(lane)}`);
}

/** Those that have waited longest come first. */
export function findOverdueLanes(db: Db, limit: number): Promise<Lane[]> {
  return db.rows(sql`
    SELECT b.follower, e.subject_type, e.subject_id
    FROM event_backlog b JOIN events e ON e.id = b.event_id
    WHERE b.retry_at <= ${db.clock.now()}
    GROUP BY 1, 2, 3
    ORDER BY min(b.retry_at) LIMIT ${limit}`);
}

/** How many messages wait because they could not be written, and why the latest could not. */
export function findUnwrittenMail(db: Db): Promise<{ count: number; failure: string } | undefined> {
  return db.maybe(sql`
    SELECT count(*) OVER (), failure FROM event_backlog
    WHERE failure IS NOT NULL AND follower <> 'sales-totals'
    ORDER BY event_id DESC LIMIT 1`);
}

/** An order's events, once for each follower that has yet to do its work. Oldest first. */
export function findUnfollowedEvents(db: Db, orderId: number): Promise<UnfollowedEvent[]> {
  return db.rows(sql`
    SELECT ${EVENT_COLUMNS}, b.follower, b.failure FROM event_backlog b JOIN events e ON e.id = b.event_id
    WHERE e.subject_type = 'order' AND e.subject_id = ${orderId}
    ORDER BY e.id, b.follower`);
}
