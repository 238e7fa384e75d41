import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import { fromNow, SECOND } from '../../platform/clock.js';

export interface Lease {
  orderId: number;
  holder: string;
}

export const LEASE_SECONDS = 30;
/** Leases keep the database's time, which is the same for every machine. */
const UNTIL = sql`now() + make_interval(secs => ${LEASE_SECONDS})`;

/** False when the order has no work due, or another job is at it. The second's grace allows for unlike clocks. */
export async function takeLease(db: Db, { orderId, holder }: Lease): Promise<boolean> {
  const taken = await db.run(sql`
    UPDATE orders SET lease = ${holder}, leased_until = ${UNTIL}
    WHERE id = ${orderId} AND due_at <= ${fromNow(db.clock, SECOND)} AND halt_reason IS NULL
      AND (lease IS NULL OR leased_until < now())`);
  return taken > 0;
}

/** False when it ran out and another job has taken it. */
export async function renewLease(db: Db, { orderId, holder }: Lease): Promise<boolean> {
  return (
    (await db.run(
      sql`UPDATE orders SET leased_until = ${UNTIL} WHERE id = ${orderId} AND lease = ${holder}`,
    )) > 0
  );
}

export async function endLease(db: Db, { orderId, holder }: Lease): Promise<void> {
  await db.run(
    sql`UPDATE orders SET lease = NULL, leased_until = NULL WHERE id = ${orderId} AND lease = ${holder}`,
  );
}

export function findDueOrders(db: Db, limit: number): Promise<{ id: number }[]> {
  return db.rows(sql`
    SELECT id FROM orders WHERE due_at <= ${db.clock.now()} AND halt_reason IS NULL ORDER BY due_at LIMIT ${limit}`);
}
