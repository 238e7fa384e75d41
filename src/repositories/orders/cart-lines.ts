import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import { MAX_QUANTITY } from '../../domain/cart.js';
import type { Order } from '../../domain/orders/order.js';

export async function lockCartOf(tx: Db, { cartId }: Order): Promise<void> {
  await tx.run(sql`UPDATE carts SET updated_at = ${tx.clock.now()} WHERE id = ${cartId}`);
}

/** Comes before the guest's cart is locked, since an expiry locks its order first and then that cart. */
export async function moveOrdersToCart(tx: Db, guestId: string, cartId: number): Promise<void> {
  await tx.run(sql`
    UPDATE orders SET cart_id = ${cartId} WHERE cart_id = (SELECT id FROM carts WHERE guest_id = ${guestId})`);
}

/** The cart line `c` holds the same thing as the order line `l`, for the same person. */
const SAME_ITEM = sql`
  c.variant_id = l.variant_id AND NOT c.saved
  AND (c.chosen_gift -> 'token', c.chosen_gift -> 'wishId')
      IS NOT DISTINCT FROM (l.chosen_gift -> 'token', l.chosen_gift -> 'wishId')`;

/** Takes the order's units off their lines, which may have grown since if the order expired and was then paid. */
export async function takeFromCart(tx: Db, { id, cartId }: Order): Promise<void> {
  const ordered = sql`l.order_id = ${id} AND c.id = l.cart_line_id AND c.cart_id = ${cartId} AND NOT c.saved`;
  await tx.run(
    sql`DELETE FROM cart_lines c USING order_lines l WHERE ${ordered} AND c.quantity <= l.quantity`,
  );
  await tx.run(
    sql`UPDATE cart_lines c SET quantity = c.quantity - l.quantity FROM order_lines l WHERE ${ordered}`,
  );
}

/**
 * Adds the order's lines to what the cart holds. When an order has `expired`, a line that the shopper has added
 * again in the same quantity is their second try at it, and is not doubled behind their back.
 */
export async function returnToCart(
  tx: Db,
  { id, cartId }: Order,
  ending: 'cancelled' | 'expired',
): Promise<void> {
  if (cartId === null) return;
  await tx.run(sql`
    WITH joined AS (
      UPDATE cart_lines c
      SET quantity = CASE WHEN ${ending === 'expired'} AND c.quantity = l.quantity THEN c.quantity
                          ELSE least(c.quantity + l.quantity, ${MAX_QUANTITY}) END
      FROM order_lines l
      WHERE l.order_id = ${id} AND c.cart_id = ${cartId} AND ${SAME_ITEM}
      RETURNING l.id AS order_line_id, c.id AS cart_line_id
    ), relinked AS (
      UPDATE order_lines l SET cart_line_id = joined.cart_line_id FROM joined WHERE l.id = joined.order_line_id
    )
    INSERT INTO cart_lines (id, cart_id, variant_id, quantity, wish_id, chosen_gift, seen_name, seen_price)
    SELECT l.cart_line_id, ${cartId}, l.variant_id, l.quantity, coalesce(l.wish_id, w.id), l.chosen_gift,
           l.name, l.unit_price
    FROM order_lines l
    LEFT JOIN wishes w ON l.own_wish AND w.list_id = l.wish_list_id AND w.variant_id = l.variant_id
    WHERE l.order_id = ${id} AND l.id NOT IN (SELECT order_line_id FROM joined)
    ON CONFLICT (id) DO NOTHING`);
}
