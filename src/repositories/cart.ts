import sql from 'sql-template-tag';
import { type Db, prepared } from '../db/database.js';
import type { Addition, StoredLine } from '../domain/cart.js';
import type { Shopper } from '../domain/customers/shopper.js';
import type { GiftChoice } from '../domain/wishlist/gifts.js';
import { DAY, fromNow } from '../platform/clock.js';
import { OFFER } from './catalog/offers.js';
import { ownedBy } from './customers/shoppers.js';
import { giftOf } from './wishlist/gifts.js';

/** Makes the cart if there is none. Its row stays locked, so changes to one cart take turns. */
export async function lockCart(tx: Db, { customerId, guestId }: Shopper): Promise<number> {
  const { id } = await tx.one<{ id: number }>(
    prepared(sql`
      INSERT INTO carts (customer_id, guest_id, updated_at)
      VALUES (${customerId ?? null}, ${guestId ?? null}, ${tx.clock.now()})
      ON CONFLICT (${guestId === undefined ? sql`customer_id` : sql`guest_id`}) 
      DO UPDATE SET updated_at = excluded.updated_at
      RETURNING id`),
  );
  return id;
}

export function listCartLines(db: Db, shopper: Shopper): Promise<StoredLine[]> {
  return db.rows(
    prepared(sql`
      SELECT line.id, line.quantity, line.saved, line.wish_id, line.seen_name, line.seen_price,
             line.chosen_gift, ${giftOf(sql`line.chosen_gift`, sql`line.variant_id`)} AS gift,
             (SELECT ${OFFER} FROM variants v JOIN products p ON p.id = v.product_id
              WHERE v.id = line.variant_id AND p.published AND p.external_url IS NULL) AS offer
      FROM carts cart JOIN cart_lines line ON line.cart_id = cart.id
      WHERE ${ownedBy(shopper)}
      ORDER BY line.id`),
  );
}

export async function countCartItems(db: Db, shopper: Shopper): Promise<number> {
  const { count } = await db.one<{ count: number }>(
    prepared(sql`
      SELECT coalesce(sum(line.quantity), 0) AS count
      FROM carts cart
      JOIN cart_lines line ON line.cart_id = cart.id AND NOT line.saved
      JOIN variants v ON v.id = line.variant_id
      JOIN products p ON p.id = v.product_id AND p.published AND p.external_url IS NULL
      WHERE ${ownedBy(shopper)}`),
  );
  return count;
}

export async function insertCartLine(tx: Db, cartId: number, line: Addition): Promise<void> {
  const { offer, quantity, saved, wishId, chosenGift } = line;
  await tx.run(
    prepared(sql`
      INSERT INTO cart_lines (cart_id, variant_id, quantity, saved, wish_id, chosen_gift, seen_name, seen_price)
      VALUES (${cartId}, (SELECT id FROM variants WHERE id = ${offer.variantId} FOR KEY SHARE), ${quantity},
              ${saved}, (SELECT id FROM wishes WHERE id = ${wishId} FOR KEY SHARE), ${chosenGift},
              ${offer.name}, ${offer.price})`),
  );
}

export async function updateCartLine(
  tx: Db,
  id: number,
  { offer, quantity, wishId }: Pick<Addition, 'offer' | 'quantity' | 'wishId'>,
): Promise<void> {
  await tx.run(
    prepared(sql`
      UPDATE cart_lines
      SET quantity = ${quantity}, seen_name = ${offer.name}, seen_price = ${offer.price},
          wish_id = coalesce((SELECT id FROM wishes WHERE id = ${wishId} FOR KEY SHARE), wish_id)
      WHERE id = ${id}`),
  );
}

export async function updateChosenGift(tx: Db, id: number, choice: GiftChoice): Promise<void> {
  await tx.run(sql`UPDATE cart_lines SET chosen_gift = ${choice} WHERE id = ${id}`);
}

export async function deleteCartLine(tx: Db, id: number): Promise<void> {
  await tx.run(sql`DELETE FROM cart_lines WHERE id = ${id}`);
}

export async function moveCartLine(tx: Db, id: number, cartId: number): Promise<void> {
  await tx.run(sql`UPDATE cart_lines SET cart_id = ${cartId} WHERE id = ${id}`);
}

export async function deleteCart(tx: Db, id: number): Promise<void> {
  await tx.run(sql`DELETE FROM carts WHERE id = ${id}`);
}

export function countCarts(db: Db, days: number): Promise<{ total: number; old: number }> {
  return db.one(sql`
    SELECT count(*) AS total, count(*) FILTER (WHERE updated_at < ${fromNow(db.clock, -days * DAY)}) AS old
    FROM carts`);
}

export function deleteCartsOlderThan(db: Db, days: number): Promise<number> {
  return db.run(sql`DELETE FROM carts WHERE updated_at < ${fromNow(db.clock, -days * DAY)}`);
}
