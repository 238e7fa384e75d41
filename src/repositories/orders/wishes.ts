import sql, { type Sql } from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Address } from '../../domain/customers/address.js';
import type { Shopper } from '../../domain/customers/shopper.js';
import type { Gift, GiftChoice } from '../../domain/wishlist/gifts.js';
import { ownedBy } from '../customers/shoppers.js';
import { giftOf, lockWishes } from '../wishlist/gifts.js';
import { RESERVED } from '../wishlist/wishes.js';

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

export interface OrderedGift {
  name: string;
  quantity: number;
  chosenGift: GiftChoice;
  gift: Gift | null;
  /** How many its wish still asks for, on whichever list it now is. Null once the wish is gone. */
  wanted: number | null;
}

export function findOrderedGifts(db: Db, orderId: number): Promise<OrderedGift[]> {
  return db.rows(sql`
    SELECT l.name, l.quantity, l.chosen_gift, ${giftOf(sql`l.chosen_gift`, sql`l.variant_id`)} AS gift,
           (SELECT greatest(0, quantity - bought) FROM wishes WHERE id = l.wish_id) AS wanted
    FROM order_lines l
    WHERE l.order_id = ${orderId} AND l.chosen_gift IS NOT NULL
    ORDER BY l.id`);
}

export function lockGivenWishes(tx: Db, orderId: number): Promise<void> {
  return lockWishes(tx, sql`SELECT wish_id FROM order_lines WHERE order_id = ${orderId}`);
}

const IS_OWN_WISH = sql`l.own_wish AND w.list_id = l.wish_list_id AND w.variant_id = l.variant_id`;

function giftsIn(orderId: number): Sql {
  return sql`(SELECT wish_id, sum(quantity) AS units FROM order_lines WHERE order_id = ${orderId} GROUP BY wish_id)`;
}

/** A gift counts against its wish. The buyer's own wish shrinks, and goes when none of it is left. */
export async function takeWishes(tx: Db, orderId: number): Promise<void> {
  const met = await tx.run(sql`
    UPDATE order_lines l
    SET wish = (SELECT to_jsonb(w) || jsonb_build_object('reserved', ${RESERVED})
                FROM wishes w WHERE w.id = l.wish_id OR (${IS_OWN_WISH}) FOR NO KEY UPDATE)
    WHERE order_id = ${orderId} AND num_nonnulls(wish_list_id, wish_id) > 0`);
  if (met === 0) return;
  await tx.run(sql`
    DELETE FROM wishes w USING order_lines l
    WHERE l.order_id = ${orderId} AND ${IS_OWN_WISH} AND w.quantity <= l.quantity`);
  await tx.run(sql`
    UPDATE wishes w SET quantity = w.quantity - l.quantity
    FROM order_lines l
    WHERE l.order_id = ${orderId} AND ${IS_OWN_WISH}`);
  await tx.run(sql`
    UPDATE wishes w SET bought = bought + gift.units, buying_since = NULL
    FROM ${giftsIn(orderId)} gift WHERE w.id = gift.wish_id`);
}

/** An own wish that comes back is a new row, which unpaid gifts no longer reach, so it does not count them. */
export async function restoreWishes(tx: Db, orderId: number): Promise<void> {
  await lockGivenWishes(tx, orderId);
  await tx.run(sql`
    UPDATE wishes w SET bought = greatest(0, bought - gift.units)
    FROM ${giftsIn(orderId)} gift WHERE w.id = gift.wish_id`);
  await tx.run(sql`
    INSERT INTO wishes (list_id, variant_id, quantity, bought, priority, note, created_at)
    SELECT l.wish_list_id, l.variant_id, least(l.quantity, was.quantity),
           greatest(0, was.bought - coalesce((l.wish ->> 'reserved')::integer, 0)),
           was.priority, was.note, was.created_at
    FROM order_lines l, jsonb_populate_record(NULL::wishes, l.wish) was
    WHERE l.order_id = ${orderId} AND l.own_wish AND num_nulls(l.wish, l.wish_list_id, l.variant_id) = 0
    ON CONFLICT (list_id, variant_id) DO UPDATE SET quantity = wishes.quantity + excluded.quantity`);
}
