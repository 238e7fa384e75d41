import type { Db } from '../../db/database.js';
import type { CartChange } from '../../domain/cart.js';
import { lineToJoin, MAX_QUANTITY, roomFor } from '../../domain/cart.js';
import {
  deleteCart,
  listCartLines,
  lockCart,
  moveCartLine,
  updateCartLine,
} from '../../repositories/cart.js';
import { moveOrdersToCart } from '../../repositories/orders/cart-lines.js';

/**
 * Pours a guest's cart into the customer's, and returns the lines that had to be capped.
 * Quantities add up, since the shopper chose each. No line is dropped, even a sold-out one or one past
 * the cart's size: the cart page says what is wrong with it, which beats its vanishing.
 */
export async function mergeCarts(tx: Db, guestId: string, customerId: number): Promise<CartChange[]> {
  const cartId = await lockCart(tx, { customerId });
  await moveOrdersToCart(tx, guestId, cartId);
  const guestCartId = await lockCart(tx, { guestId });
  const lines = await listCartLines(tx, { customerId });
  const capped: CartChange[] = [];

  for (const line of await listCartLines(tx, { guestId })) {
    const { offer, saved, wishId } = line;
    const joined = offer && lineToJoin(lines, { ...line, offer });
    if (!offer || !joined) {
      await moveCartLine(tx, line.id, cartId);
      continue;
    }
    const wanted = joined.quantity + line.quantity;
    const room = saved
      ? MAX_QUANTITY
      : roomFor(
          offer,
          lines.filter((other) => other !== joined),
        );
    joined.quantity = Math.min(wanted, room || joined.quantity);
    await updateCartLine(tx, joined.id, { offer, quantity: joined.quantity, wishId });
    if (joined.quantity < wanted) capped.push({ name: offer.name, cappedAt: joined.quantity });
  }
  await deleteCart(tx, guestCartId);
  return capped;
}
