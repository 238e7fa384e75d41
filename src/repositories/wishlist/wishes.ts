import sql, { type Sql } from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import { MAX_QUANTITY } from '../../domain/cart.js';
import { type OutsideWish, PRIORITIES, type Wish, type WishDetails } from '../../domain/wishlist/wishes.js';
import { OFFER } from '../catalog/offers.js';

/** The wish `w` is hidden while its product is a draft, and returns with it. */
export const IS_SHOWN: Sql = sql`(w.variant_id IS NULL OR EXISTS (
  SELECT FROM variants v JOIN products p ON p.id = v.product_id WHERE v.id = w.variant_id AND p.published))`;

/** The units of the wish `w` that are in unpaid orders. Its stored `bought` includes them. */
export const RESERVED: Sql = sql`(
  SELECT coalesce(sum(given.quantity), 0) FROM order_lines given JOIN orders ON orders.id = given.order_id
  WHERE given.wish_id = w.id AND orders.status = 'awaiting_payment')`;

function selectWishes(condition: Sql): Sql {
  return sql`
    SELECT w.id, w.list_id, w.quantity, w.priority, w.note, w.created_at,
           reserved, greatest(0, w.bought - reserved) AS bought,
           (SELECT ${OFFER} FROM variants v JOIN products p ON p.id = v.product_id WHERE v.id = w.variant_id) AS offer,
           CASE WHEN w.title IS NOT NULL THEN json_build_object(
             'title', w.title, 'link', w.link, 'price', w.price,
             'picture', CASE WHEN w.picture_key IS NOT NULL THEN json_build_object(
               'key', w.picture_key, 'width', w.picture_width, 'height', w.picture_height) END) END AS outside
    FROM wishes w, LATERAL ${RESERVED} AS unpaid (reserved)
    WHERE ${condition} AND ${IS_SHOWN}
    ORDER BY array_position(${PRIORITIES}::text[], w.priority), w.id DESC`;
}

export function listWishes(db: Db, listIds: number[]): Promise<Wish[]> {
  return db.rows(selectWishes(sql`w.list_id = ANY (${listIds})`));
}

/** Only if it is on one of these lists. */
export function findWish(db: Db, listIds: number[], id: number): Promise<Wish | undefined> {
  return db.maybe(selectWishes(sql`w.id = ${id} AND w.list_id = ANY (${listIds})`));
}

export async function raiseWish(tx: Db, listId: number, variantId: number, quantity: number): Promise<void> {
  await tx.run(sql`
    INSERT INTO wishes (list_id, variant_id, quantity)
    SELECT ${listId}, id, ${quantity} FROM variants WHERE id = ${variantId} FOR KEY SHARE
    ON CONFLICT (list_id, variant_id)
    DO UPDATE SET quantity = least(wishes.quantity + excluded.quantity, ${MAX_QUANTITY})`);
}

export async function insertOutsideWish(
  tx: Db,
  listId: number,
  wish: OutsideWish & WishDetails,
): Promise<void> {
  const { picture } = wish;
  await tx.run(sql`
    INSERT INTO wishes (list_id, title, link, price, quantity, priority, note,
                        picture_key, picture_width, picture_height)
    VALUES (${listId}, ${wish.title}, ${wish.link}, ${wish.price}, ${wish.quantity}, ${wish.priority}, ${wish.note},
            ${picture?.key ?? null}, ${picture?.width ?? null}, ${picture?.height ?? null})`);
}

export async function updateWish(
  tx: Db,
  id: number,
  { quantity, priority, note }: WishDetails,
): Promise<void> {
  await tx.run(
    sql`UPDATE wishes SET quantity = ${quantity}, priority = ${priority}, note = ${note} WHERE id = ${id}`,
  );
}

export async function updateOutsideWish(tx: Db, id: number, wish: OutsideWish): Promise<void> {
  const { picture } = wish;
  await tx.run(sql`
    UPDATE wishes
    SET title = ${wish.title}, link = ${wish.link}, price = ${wish.price}, picture_key = ${picture?.key ?? null},
        picture_width = ${picture?.width ?? null}, picture_height = ${picture?.height ?? null}
    WHERE id = ${id}`);
}

export async function deleteWish(db: Db, id: number): Promise<void> {
  await db.run(sql`DELETE FROM wishes WHERE id = ${id}`);
}

/** Moves one wish of a list, or all of them. One that the other list already has is added to its twin. */
export async function moveWishes(
  tx: Db,
  fromListId: number,
  toListId: number,
  onlyId?: number,
): Promise<void> {
  const moving = sql`w.list_id = ${fromListId} AND w.id = coalesce(${onlyId ?? null}, w.id)`;
  await tx.run(sql`
    WITH joined AS (
      UPDATE wishes twin
      SET quantity = least(twin.quantity + w.quantity, ${MAX_QUANTITY}), bought = twin.bought + w.bought,
          note = coalesce(nullif(twin.note, ''), w.note)
      FROM wishes w
      WHERE ${moving} AND twin.list_id = ${toListId} AND twin.variant_id = w.variant_id
      RETURNING w.id AS old_id, twin.id AS new_id
    ), ordered AS (
      UPDATE order_lines SET wish_id = new_id FROM joined WHERE wish_id = old_id
    )
    UPDATE cart_lines SET wish_id = new_id FROM joined WHERE wish_id = old_id`);
  await tx.run(sql`
    DELETE FROM wishes w
    WHERE ${moving} AND variant_id IN (SELECT variant_id FROM wishes WHERE list_id = ${toListId})`);
  await tx.run(sql`UPDATE wishes w SET list_id = ${toListId} WHERE ${moving}`);
}
