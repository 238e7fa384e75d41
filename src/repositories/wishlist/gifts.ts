import sql, { type Sql } from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import { BUYING_LASTS, type Gift, type GiftChoice } from '../../domain/wishlist/gifts.js';
import { fromNow } from '../../platform/clock.js';
import { DESTINATION } from './lists.js';
import { RESERVED } from './wishes.js';

/** The `Gift` that a `GiftChoice` stands for, or null. Only the product that is wished for can be given. */
export function giftOf(choice: Sql, variantId: Sql): Sql {
  return sql`(
    SELECT json_build_object(
      'listId', wish_lists.id, 'listName', wish_lists.name, 'ownerId', wish_lists.customer_id,
      'destination', ${DESTINATION}, 'options', wished.options,
      'wanted', greatest(0, w.quantity - w.bought), 'reserved', ${RESERVED})
    FROM wishes w
    JOIN wish_lists ON wish_lists.id = w.list_id
    JOIN variants wished ON wished.id = w.variant_id
    WHERE w.id = (${choice} ->> 'wishId')::integer AND share_token = ${choice} ->> 'token'
      AND wished.product_id = (SELECT product_id FROM variants WHERE id = ${variantId}))`;
}

export async function findGift(db: Db, choice: GiftChoice, variantId: number): Promise<Gift | null> {
  const { gift } = await db.one<{ gift: Gift | null }>(
    sql`SELECT ${giftOf(sql`${choice}::jsonb`, sql`${variantId}`)} AS gift`,
  );
  return gift;
}

/** Two givers of different variants share no stock to wait for, so they take turns here. */
export async function lockWishes(tx: Db, ids: number[] | Sql): Promise<void> {
  await tx.run(sql`SELECT FROM wishes WHERE id = ANY (${ids}) ORDER BY id FOR NO KEY UPDATE`);
}

export async function noteBuying(db: Db, { wishId, token }: GiftChoice): Promise<void> {
  await db.run(sql`
    UPDATE wishes SET buying_since = ${db.clock.now()}
    WHERE id = ${wishId} AND list_id = (SELECT id FROM wish_lists WHERE share_token = ${token})`);
}

export interface Givers {
  /** Somebody has a gift in their cart or checkout. */
  choosing: boolean;
  /** A gift has been ordered, and not yet shipped. */
  ordered: boolean;
}

/** Who is affected by a change to these lists, or to one wish on them. */
export function findGivers(db: Db, listIds: number[], wishId?: number): Promise<Givers> {
  return db.one(sql`
    WITH affected AS (
      SELECT w.id, w.buying_since, list.share_token
      FROM wishes w JOIN wish_lists list ON list.id = w.list_id
      WHERE list.id = ANY (${listIds}) AND w.id = coalesce(${wishId ?? null}, w.id)
    )
    SELECT
      EXISTS (
        SELECT FROM affected w
        WHERE (share_token IS NOT NULL AND buying_since > ${fromNow(db.clock, -BUYING_LASTS)})
           OR EXISTS (SELECT FROM cart_lines WHERE wish_id = w.id AND chosen_gift ->> 'token' = share_token)
      ) AS choosing,
      EXISTS (
        SELECT FROM affected w JOIN order_lines l ON l.wish_id = w.id JOIN orders o ON o.id = l.order_id
        WHERE o.status NOT IN ('completed', 'cancelled', 'expired')
      ) AS ordered`);
}
