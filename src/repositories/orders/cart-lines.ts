import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Order } from '../../domain/orders/order.js';

export async function lockCartOf(tx: Db, { cartId }: Order): Promise<void> {
  await tx.run(sql`UPDATE carts SET updated_at = ${tx.clock.now()} WHERE id = ${cartId}`);
}

/** Comes before the guest's cart is locked, since an expiry locks its order first and then that cart. */
export async function moveOrdersToCart(tx: Db, guestId: string, cartId: number): Promise<void> {
  await tx.run(sql`
    UPDATE orders SET cart_id = ${cartId} WHERE cart_id = (SELECT id FROM carts WHERE guest_id = ${guestId})`);
}

export async function takeFromCart(tx: Db, { id, cartId }: Order): Promise<void> {
  await tx.run(sql`
    DELETE FROM cart_lines c
    USING order_lines l
    WHERE l.order_id = ${id} AND c.id = l.cart_line_id AND c.cart_id = ${cartId} AND NOT c.saved`);
}

/** Leaves out what the shopper has already added again. */
export async function returnToCart(tx: Db, { id, cartId }: Order): Promise<void> {
  if (cartId === null) return;
  await tx.run(sql`
    INSERT INTO cart_lines (id, cart_id, variant_id, quantity, wish_id, seen_name, seen_price)
    SELECT l.cart_line_id, ${cartId}, l.variant_id, l.quantity, w.id, l.name, l.unit_price
    FROM order_lines l
    LEFT JOIN wishes w ON w.list_id = l.wish_list_id AND w.variant_id = l.variant_id
    WHERE l.order_id = ${id} AND NOT EXISTS (
      SELECT FROM cart_lines c
      WHERE c.cart_id = ${cartId} AND c.variant_id = l.variant_id AND NOT c.saved
        AND (c.wish_id = w.id OR c.wish_id IS NULL AND (w.id IS NULL OR l.own_wish)))
    ON CONFLICT (id) DO NOTHING`);
}
