import type { Db } from '../../db/database.js';
import type { CartLine } from '../../domain/cart.js';
import { sum } from '../../domain/checkout.js';
import type { Address } from '../../domain/customers/address.js';
import type { Shopper } from '../../domain/customers/shopper.js';
import {
  type GiftChange,
  type GiftChoice,
  type GiftReview,
  type GiftState,
  reviewGift,
} from '../../domain/wishlist/gifts.js';
import { findVariantOnSale } from '../../repositories/inventory/reservations.js';
import { findGiftAddresses } from '../../repositories/orders/wishes.js';
import { findGift } from '../../repositories/wishlist/gifts.js';
import { loadCart } from '../cart/lines.js';

/** Whose checkout it is, and for "Buy now", the one item that takes the cart's place. */
export interface Source {
  shopper: Shopper | undefined;
  buyNow?: BuyNow | undefined;
}

interface BuyNow {
  variantId: number;
  quantity: number;
  chosenGift?: GiftChoice | null;
}

export interface BasketLine extends Pick<CartLine, 'offer' | 'quantity' | 'wishId'>, GiftState, GiftReview {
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
  /** The first that is unanswered, even of a gift that stays in the cart: the change may be why it stays. */
  giftChange: GiftChange | undefined;
}

async function linesOfBuyNow(
  db: Db,
  { variantId, quantity, chosenGift = null }: BuyNow,
): Promise<BasketLine[]> {
  const offer = await findVariantOnSale(db, variantId);
  if (!offer) return [];
  const state = { chosenGift, gift: chosenGift && (await findGift(db, chosenGift, variantId)) };
  return [{ id: null, offer, quantity, wishId: null, ...state, ...reviewGift(state, offer.name, quantity) }];
}

/** The shopper's own items come first, and then each list's gifts in an order of their own. */
export async function loadBasket(db: Db, { shopper, buyNow }: Source): Promise<Basket> {
  const all: BasketLine[] = buyNow ? await linesOfBuyNow(db, buyNow) : (await loadCart(db, shopper)).lines;
  const listIds = all.flatMap(({ gift }) => gift?.listId ?? []);
  const addresses = listIds.length > 0 ? await findGiftAddresses(db, listIds) : new Map<number, Address>();
  const destinations = all.map(({ gift }) => {
    const address = gift && addresses.get(gift.listId);
    return address ? { listId: gift.listId, address } : undefined;
  });
  const gift = destinations.includes(undefined) ? undefined : destinations[0];
  const lines = all.filter((_, i) => destinations[i]?.listId === gift?.listId);
  const leftForLater = sum(all.filter((line) => !lines.includes(line)).map(({ quantity }) => quantity));
  return { lines, gift, leftForLater, giftChange: all.flatMap(({ giftChanges }) => giftChanges)[0] };
}
