import type { Db } from '../../db/database.js';
import { unitsOfGift } from '../../domain/cart.js';
import type { Order } from '../../domain/orders/order.js';
import { useLimitFailure } from '../../domain/promotions.js';
import { isUnwanted } from '../../domain/wishlist/gifts.js';
import { failure, type Result, success } from '../../platform/result.js';
import { isShortOfStock, lockOrderedVariants, moveStock } from '../../repositories/inventory/reservations.js';
import { lockCartOf, returnToCart, takeFromCart } from '../../repositories/orders/cart-lines.js';
import {
  findOrderedGifts,
  lockGivenWishes,
  restoreWishes,
  takeWishes,
} from '../../repositories/orders/wishes.js';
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

const GONE = failure('stock-or-discount-gone', 'its stock or discount had gone');
const WISH_MET = failure('wish-met', 'its gift was no longer wanted');

async function hasUnwantedGift(tx: Db, order: Order): Promise<boolean> {
  await lockGivenWishes(tx, order.id);
  const gifts = await findOrderedGifts(tx, order.id);
  return gifts.some(
    ({ chosenGift, wanted }, at) =>
      wanted !== null && isUnwanted(chosenGift, wanted, unitsOfGift(chosenGift, gifts.slice(0, at + 1))),
  );
}

/** For money that came after the order expired. A failure's message is a clause that says what happened meanwhile. */
export async function reserveAgain(
  tx: Db,
  order: Order,
): Promise<Result<void, 'stock-or-discount-gone' | 'wish-met'>> {
  await lockCartOf(tx, order);
  await lockOrderedVariants(tx, order.id);
  if (await isShortOfStock(tx, order.id)) return GONE;
  if (order.discountId !== null) {
    await lockDiscount(tx, { id: order.discountId });
    const discount = await findDiscount(tx, { id: order.discountId }, order);
    if (discount && useLimitFailure(discount)) return GONE;
  }
  if (await hasUnwantedGift(tx, order)) return WISH_MET;
  await reserveForOrder(tx, order);
  return success();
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
