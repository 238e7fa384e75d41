import sql from 'sql-template-tag';
import { assignments, insertion } from '../../db/columns.js';
import type { Db } from '../../db/database.js';
import { PAID_AND_UNSHIPPED } from '../../domain/orders/transitions.js';
import type { PaymentAttempt } from '../../domain/payments/attempt.js';
import type { Launch, References } from '../../integrations/gateways/gateway.js';

export interface StoredAttempt extends PaymentAttempt {
  /** Null until the gateway has answered `start`. */
  launch: Launch | null;
}

type NewAttempt = Pick<
  PaymentAttempt,
  'orderId' | 'gateway' | 'label' | 'reference' | 'amount' | 'currency' | 'checkAt'
>;

export type AttemptChanges = Partial<
  Omit<
    StoredAttempt,
    'id' | 'digits' | 'startedAt' | 'references' | 'refunded' | Exclude<keyof NewAttempt, 'checkAt'>
  >
>;

const COLUMNS = sql`
  *, provider_references AS "references", (SELECT digits FROM currencies WHERE code = currency) AS digits`;

export function insertAttempt(tx: Db, attempt: NewAttempt): Promise<StoredAttempt> {
  return tx.one(
    sql`INSERT INTO payment_attempts ${insertion([{ ...attempt, startedAt: tx.clock.now() }])} RETURNING ${COLUMNS}`,
  );
}

/** `references` are added to those that the attempt has. */
export function updateAttempt(
  tx: Db,
  id: number,
  changes: AttemptChanges,
  references: References = {},
): Promise<StoredAttempt> {
  return tx.one(sql`
    UPDATE payment_attempts
    SET ${assignments(changes)}, provider_references = provider_references || ${JSON.stringify(references)}
    WHERE id = ${id}
    RETURNING ${COLUMNS}`);
}

export function findAttempt(db: Db, reference: string): Promise<StoredAttempt | undefined> {
  return db.maybe(sql`SELECT ${COLUMNS} FROM payment_attempts WHERE reference = ${reference}`);
}

/** Finds an attempt by an id that its provider gave it. */
export function findAttemptAtProvider(
  db: Db,
  gateway: string,
  references: References,
): Promise<StoredAttempt | undefined> {
  return db.maybe(sql`
    SELECT ${COLUMNS} FROM payment_attempts
    WHERE gateway = ${gateway} AND provider_references @> ${JSON.stringify(references)}
    LIMIT 1`);
}

/** Oldest first. */
export function findAttempts(db: Db, orderId: number): Promise<StoredAttempt[]> {
  return db.rows(sql`SELECT ${COLUMNS} FROM payment_attempts WHERE order_id = ${orderId} ORDER BY id`);
}

/** The attempt that pays for the order, if one has been accepted. */
export async function findPaying(db: Db, orderId: number): Promise<StoredAttempt | undefined> {
  return (await findAttempts(db, orderId)).find(({ accepted }) => accepted);
}

export function findAttemptsToCheck(db: Db, limit: number): Promise<StoredAttempt[]> {
  return db.rows(sql`
    SELECT ${COLUMNS} FROM payment_attempts
    WHERE check_at <= ${db.clock.now()}
    ORDER BY accepted, check_at
    LIMIT ${limit}`);
}

/** Makes a check due for each payment of an unshipped order that has none planned, as after an upgrade. */
export async function resumeChecks(db: Db, gateways: string[], startedAfter: Date): Promise<void> {
  await db.run(sql`
    UPDATE payment_attempts SET check_at = ${db.clock.now()}
    WHERE id IN (
      SELECT a.id FROM orders o JOIN payment_attempts a ON a.order_id = o.id AND a.accepted
      WHERE o.status = ANY (${PAID_AND_UNSHIPPED}) AND a.check_at IS NULL
        AND a.gateway = ANY (${gateways}) AND a.started_at > ${startedAfter}
      FOR NO KEY UPDATE OF a SKIP LOCKED)`);
}

export function findExpiringAuthorizations(db: Db, expiringBefore: Date): Promise<{ reference: string }[]> {
  return db.rows(sql`
    SELECT reference FROM payment_attempts
    WHERE status = 'authorized' AND hold_expires_at < ${expiringBefore} AND NOT hold_flagged
      AND unwanted_at IS NULL`);
}

/** False when the event has been stored before. */
export async function insertWebhookEvent(
  tx: Db,
  event: { gateway: string; eventId: string; attemptId: number | null },
): Promise<boolean> {
  return (
    (await tx.run(
      sql`INSERT INTO webhook_events ${insertion([{ ...event, receivedAt: tx.clock.now() }])} ON CONFLICT DO NOTHING`,
    )) > 0
  );
}

export async function deleteWebhookEvents(db: Db, receivedBefore: Date): Promise<void> {
  await db.run(sql`DELETE FROM webhook_events WHERE received_at < ${receivedBefore}`);
}
