import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Shopper } from '../../domain/customers/shopper.js';
import { ownedBy } from '../customers/shoppers.js';

/* No order tells of a wish from another shop, so people mark it as bought themselves. */

/** Counts one unit as bought by this giver. False when none is still wanted. */
export async function insertMark(db: Db, wishId: number, { customerId, guestId }: Shopper): Promise<boolean> {
  const marked = await db.run(sql`
    WITH wish AS (UPDATE wishes SET bought = bought + 1 WHERE id = ${wishId} AND bought < quantity RETURNING id)
    INSERT INTO wish_marks (wish_id, customer_id, guest_id)
    SELECT id, ${customerId ?? null}, ${guestId ?? null} FROM wish`);
  return marked > 0;
}

/** Takes back what this giver has marked. False when they have marked nothing. */
export async function deleteMarks(db: Db, wishId: number, giver: Shopper): Promise<boolean> {
  const changed = await db.run(sql`
    WITH gone AS (DELETE FROM wish_marks WHERE wish_id = ${wishId} AND ${ownedBy(giver)} RETURNING id)
    UPDATE wishes SET bought = greatest(0, bought - (SELECT count(*) FROM gone))
    WHERE id = ${wishId} AND EXISTS (TABLE gone)`);
  return changed > 0;
}

/** The owner's word is for the whole wish, and replaces the givers'. */
export async function markWholeWish(db: Db, wishId: number, isBought: boolean): Promise<void> {
  await db.run(sql`
    WITH gone AS (DELETE FROM wish_marks WHERE wish_id = ${wishId})
    UPDATE wishes SET bought = CASE WHEN ${isBought} THEN quantity ELSE 0 END WHERE id = ${wishId}`);
}

/** How many units this giver has marked, by wish. */
export async function countMarks(db: Db, giver: Shopper): Promise<Map<number, number>> {
  const rows = await db.rows<{ wishId: number; units: number }>(
    sql`SELECT wish_id, count(*) AS units FROM wish_marks WHERE ${ownedBy(giver)} GROUP BY wish_id`,
  );
  return new Map(rows.map(({ wishId, units }) => [wishId, units]));
}

export async function adoptMarks(tx: Db, guestId: string, customerId: number): Promise<void> {
  await tx.run(
    sql`UPDATE wish_marks SET customer_id = ${customerId}, guest_id = NULL WHERE guest_id = ${guestId}`,
  );
}
