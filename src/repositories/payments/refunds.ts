import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Refund } from '../../domain/payments/attempt.js';

export interface RefundRequest {
  amount: number;
  reason: string;
  /** Unique to one intention, such as a random value in the form. */
  key: string;
}

export async function hasRefund(db: Db, attemptId: number, key: string): Promise<boolean> {
  return (await db.run(sql`SELECT FROM refunds WHERE attempt_id = ${attemptId} AND key = ${key}`)) > 0;
}

/** Counts against the capture from now on, so refunds in flight cannot together exceed it. */
export function insertRefund(
  tx: Db,
  attemptId: number,
  refund: RefundRequest,
  providerId: string | null = null,
): Promise<Refund> {
  return tx.one(sql`
    WITH added AS (
      INSERT INTO refunds (attempt_id, key, amount, reason, requested_at, provider_id)
      VALUES (${attemptId}, ${refund.key}, ${refund.amount}, ${refund.reason}, ${tx.clock.now()}, ${providerId})
      RETURNING *
    ), counted AS (
      UPDATE payment_attempts SET refunded = refunded + ${refund.amount} WHERE id = ${attemptId}
    )
    TABLE added`);
}

/** False when it was already settled. A failed refund no longer counts against the capture. */
export async function settleRefund(tx: Db, id: number, status: 'done' | 'failed'): Promise<boolean> {
  const settled = await tx.run(sql`
    WITH settled AS (
      UPDATE refunds SET status = ${status}, settled_at = ${tx.clock.now()}
      WHERE id = ${id} AND status = 'requested'
      RETURNING attempt_id, CASE status WHEN 'failed' THEN amount ELSE 0 END AS freed
    )
    UPDATE payment_attempts SET refunded = refunded - freed FROM settled WHERE id = attempt_id`);
  return settled > 0;
}

/** For a refund that was done, and that the provider has since reported failed. */
export async function failDoneRefund(tx: Db, id: number): Promise<void> {
  await tx.run(sql`
    WITH failed AS (
      UPDATE refunds SET status = 'failed', failed_at = ${tx.clock.now()}
      WHERE id = ${id} AND status = 'done'
      RETURNING attempt_id, amount AS freed
    )
    UPDATE payment_attempts SET refunded = refunded - freed FROM failed WHERE id = attempt_id`);
}

/** Over all of the order's attempts, oldest first. */
export function findRefunds(db: Db, orderId: number): Promise<Refund[]> {
  return db.rows(sql`
    SELECT r.*
    FROM refunds r
    JOIN payment_attempts a ON a.id = r.attempt_id
    WHERE a.order_id = ${orderId}
    ORDER BY r.id`);
}
