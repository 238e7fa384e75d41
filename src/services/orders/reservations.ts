import type { Db } from '../../db/database.js';
import type { Order } from '../../domain/orders/order.js';
import { useLimitFailure } from '../../domain/promotions.js';
import { isShortOfStock, lockOrderedVariants, moveStock } from '../../repositories/inventory/reservations.js';
import { lockCartOf, returnToCart, takeFromCart } from '../../repositories/orders/cart-lines.js';
import { restoreWishes, takeWishes } from '../../repositories/orders/wishes.js';
import { findDiscount, lockDiscount } from '../../repositories/promotions/discounts.js';

/*
 * An order holds stock, cart lines and wishes. Locks are always taken in this order, so that no two
 * transactions wait for each other: the order, the cart, variants by id, the discount, wishes by id.
 */

/** The caller has locked the cart and the variants, and found the stock enough. */
export async function reserveForOrder(tx: Db, order: Order): Promise<void> {
  await moveStock(tx, order.id, 'out');
  await takeFromCart(tx, order);
  await takeWishes(tx, order.id);
}

/** For money that came after the order expired. False when the stock or the discount has since gone. */
export async function reserveAgain(tx: Db, order: Order): Promise<boolean> {
  await lockCartOf(tx, order);
  await lockOrderedVariants(tx, order.id);
  if (await isShortOfStock(tx, order.id)) return false;
  if (order.discountId !== null) {
    await lockDiscount(tx, { id: order.discountId });
    const discount = await findDiscount(tx, { id: order.discountId }, order);
    if (discount && useLimitFailure(discount)) return false;
  }
  await reserveForOrder(tx, order);
  return true;
}

/** With `refillCart`, which says how the order ended, its lines go back to the cart. */
export async function releaseReservation(
  tx: Db,
  order: Order,
  refillCart?: 'cancelled' | 'expired',
): Promise<void> {
  if (refillCart) await lockCartOf(tx, order);
  await lockOrderedVariants(tx, order.id);
  await moveStock(tx, order.id, 'back');
  await restoreWishes(tx, order.id);
  if (refillCart) await returnToCart(tx, order, refillCart);
}
