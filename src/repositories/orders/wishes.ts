import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Address } from '../../domain/customers/address.js';
import type { Shopper } from '../../domain/customers/shopper.js';
import { ownedBy } from '../customers/shoppers.js';

/** For those of the lists whose owners have chosen one. It must never reach the buyer. */
export async function findGiftAddresses(db: Db, listIds: number[]): Promise<Map<number, Address>> {
  const rows = await db.rows<Address & { listId: number }>(sql`
    SELECT l.id AS list_id, a.name, a.line1, a.line2, a.city, a.region, a.postcode, a.country, a.phone
    FROM wish_lists l
    JOIN addresses a ON a.id = l.address_id
    WHERE l.id = ANY (${listIds})`);
  return new Map(rows.map(({ listId, ...address }) => [listId, address]));
}

export function findOwnWishes(
  db: Db,
  shopper: Shopper,
  variantIds: number[],
): Promise<{ id: number; listId: number; variantId: number }[]> {
  return db.rows(sql`
    SELECT id, list_id, variant_id FROM wishes
    WHERE variant_id = ANY (${variantIds}) AND list_id IN (SELECT id FROM wish_lists WHERE ${ownedBy(shopper)})
    ORDER BY id`);
}

const MEETS_WISH = sql`w.list_id = l.wish_list_id AND w.variant_id = l.variant_id`;

/** A gift is counted as bought. The buyer's own wish shrinks, and goes when none of it is left. */
export async function takeWishes(tx: Db, orderId: number): Promise<void> {
  const met = await tx.run(sql`
    UPDATE order_lines l SET wish = (SELECT to_jsonb(w) FROM wishes w WHERE ${MEETS_WISH} FOR UPDATE)
    WHERE order_id = ${orderId} AND wish_list_id IS NOT NULL`);
  if (met === 0) return;
  await tx.run(sql`
    DELETE FROM wishes w USING order_lines l
    WHERE l.order_id = ${orderId} AND ${MEETS_WISH} AND l.own_wish AND w.quantity <= l.quantity`);
  await tx.run(sql`
    UPDATE wishes w
    SET quantity = w.quantity - CASE WHEN l.own_wish THEN l.quantity ELSE 0 END,
        bought = w.bought + CASE WHEN l.own_wish THEN 0 ELSE l.quantity END
    FROM order_lines l
    WHERE l.order_id = ${orderId} AND ${MEETS_WISH}`);
}

export async function restoreWishes(tx: Db, orderId: number): Promise<void> {
  await tx.run(sql`
    UPDATE wishes w SET bought = greatest(0, w.bought - l.quantity)
    FROM order_lines l
    WHERE l.order_id = ${orderId} AND ${MEETS_WISH} AND NOT l.own_wish AND l.wish IS NOT NULL`);
  await tx.run(sql`
    INSERT INTO wishes (list_id, variant_id, quantity, bought, priority, note, created_at)
    SELECT l.wish_list_id, l.variant_id, least(l.quantity, was.quantity), was.bought, was.priority, was.note,
           was.created_at
    FROM order_lines l, jsonb_populate_record(NULL::wishes, l.wish) was
    WHERE l.order_id = ${orderId} AND l.own_wish AND num_nulls(l.wish, l.wish_list_id, l.variant_id) = 0
    ON CONFLICT (list_id, variant_id) DO UPDATE SET quantity = wishes.quantity + excluded.quantity`);
}
