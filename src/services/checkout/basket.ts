import type { Db } from '../../db/database.js';
import type { CartLine } from '../../domain/cart.js';
import { sum } from '../../domain/checkout.js';
import type { Address } from '../../domain/customers/address.js';
import type { Shopper } from '../../domain/customers/shopper.js';
import { findVariantOnSale } from '../../repositories/inventory/reservations.js';
import { findGiftAddresses } from '../../repositories/orders/wishes.js';
import { loadCart } from '../cart/lines.js';

/** Whose checkout it is, and for "Buy now", the one item that takes the cart's place. */
export interface Source {
  shopper: Shopper | undefined;
  buyNow?: { variantId: number; quantity: number } | undefined;
}

export interface BasketLine extends Pick<CartLine, 'offer' | 'quantity' | 'wishId' | 'gift'> {
  /** The cart line's. */
  id: number | null;
}

/** What one order buys: all that goes to one destination. */
export interface Basket {
  lines: BasketLine[];
  /** Set for gifts that go to the address of a wish list's owner. */
  gift: { listId: number; address: Address } | undefined;
  /** Units that stay in the cart, as they go somewhere else. */
  leftForLater: number;
}

/** The shopper's own items come first, and then each list's gifts in an order of their own. */
export async function loadBasket(db: Db, { shopper, buyNow }: Source): Promise<Basket> {
  if (buyNow) {
    const offer = await findVariantOnSale(db, buyNow.variantId);
    const lines = offer ? [{ id: null, offer, quantity: buyNow.quantity, wishId: null, gift: null }] : [];
    return { lines, gift: undefined, leftForLater: 0 };
  }
  const cart = await loadCart(db, shopper);
  const listIds = cart.lines.flatMap(({ gift }) => gift?.listId ?? []);
  const addresses = listIds.length > 0 ? await findGiftAddresses(db, listIds) : new Map<number, Address>();
  const destinations = cart.lines.map(({ gift }) => {
    const address = gift && addresses.get(gift.listId);
    return address ? { listId: gift.listId, address } : undefined;
  });
  const gift = destinations.includes(undefined) ? undefined : destinations[0];
  const lines = cart.lines.filter((_, i) => destinations[i]?.listId === gift?.listId);
  return { lines, gift, leftForLater: cart.count - sum(lines.map(({ quantity }) => quantity)) };
}
