import { z } from 'zod';
import type { Result } from '../platform/result.js';
import { computeTotals, sum } from './checkout.js';
import type { Picture } from './pictures.js';
import { settingsSection } from './settings/shop.js';
import {
  type GiftChoice,
  type GiftReview,
  type GiftState,
  isSameGift,
  reviewGift,
} from './wishlist/gifts.js';

export const MAX_QUANTITY = 999;
export const MAX_CART_LINES = 250;

export const cartSettings = settingsSection(
  'carts',
  z.object({
    /** Carts untouched for this long are deleted. */
    keepDays: z.number().default(90),
  }),
);

/** A variant of a published product, as it is now. */
export interface Offer {
  variantId: number;
  productId: number;
  slug: string;
  name: string;
  sku: string;
  options: string[];
  price: number;
  listPrice: number;
  weight: number | null;
  stock: number | null;
  externalUrl: string | null;
  picture: Picture | null;
}

export interface StoredLine extends GiftState {
  id: number;
  quantity: number;
  saved: boolean;
  wishId: number | null;
  seenName: string;
  seenPrice: number;
  /** Null when it is no longer sold here. */
  offer: Offer | null;
}

export interface CartLine extends StoredLine, GiftReview {
  offer: Offer;
  /** How many of its quantity the stock covers, after the lines before it. */
  available: number;
}

export interface Cart {
  /** What checkout buys. */
  lines: CartLine[];
  saved: CartLine[];
  withdrawn: StoredLine[];
  count: number;
  subtotal: number;
  /** Whether some line asks for more than is in stock. */
  isShort: boolean;
  /** Whether some gift has changed in a way that its giver has not yet answered. */
  hasGiftChanges: boolean;
}

export function buildCart(stored: readonly StoredLine[]): Cart {
  const cart: Omit<Cart, 'subtotal' | 'hasGiftChanges'> = {
    lines: [],
    saved: [],
    withdrawn: [],
    count: 0,
    isShort: false,
  };
  for (const line of stored) {
    const { offer, quantity } = line;
    if (!offer) {
      cart.withdrawn.push(line);
    } else if (line.saved) {
      const available = Math.min(quantity, offer.stock ?? quantity);
      cart.saved.push({ ...line, offer, available, ...reviewGift(line, offer.name, quantity) });
    } else {
      const available = Math.min(quantity, roomFor(offer, cart.lines));
      const units = quantity + unitsOfGift(line.chosenGift, cart.lines);
      cart.lines.push({ ...line, offer, available, ...reviewGift(line, offer.name, units) });
      cart.count += quantity;
      cart.isShort ||= available < quantity;
    }
  }
  const priced = cart.lines.map(({ offer, quantity }) => ({ unitPrice: offer.price, quantity }));
  const hasGiftChanges = cart.lines.some(({ giftChanges }) => giftChanges.length > 0);
  return { ...cart, hasGiftChanges, subtotal: computeTotals({ lines: priced }).goods };
}

/** Several variants may be given for one wish, and they count together. */
export function unitsOfGift(
  choice: GiftChoice | null,
  lines: readonly Pick<StoredLine, 'chosenGift' | 'quantity'>[],
): number {
  return sum(
    lines.filter(({ chosenGift }) => isSameGift(chosenGift, choice)).map(({ quantity }) => quantity),
  );
}

/** The most that a line may hold beside `others`: a gift and the shopper's own copy draw on one stock. */
export function roomFor(offer: Offer, others: readonly StoredLine[]): number {
  if (offer.stock === null) return MAX_QUANTITY;
  const held = sum(
    others
      .filter((line) => !line.saved && line.offer?.variantId === offer.variantId)
      .map((line) => line.quantity),
  );
  return Math.min(MAX_QUANTITY, Math.max(0, offer.stock - held));
}

export interface Addition {
  offer: Offer;
  quantity: number;
  saved: boolean;
  wishId: number | null;
  chosenGift: GiftChoice | null;
}

/** The line that an addition joins. A gift joins only the same wish, as it may go to another address. */
export function lineToJoin(lines: readonly StoredLine[], addition: Addition): StoredLine | undefined {
  return lines.find(
    ({ offer, saved, chosenGift }) =>
      offer?.variantId === addition.offer.variantId &&
      saved === addition.saved &&
      isSameGift(chosenGift, addition.chosenGift),
  );
}

export interface CartChange {
  name: string;
  /** What the line holds, when that is less than was asked for. */
  cappedAt?: number;
}

export type CartResult = Result<CartChange, 'sold-out' | 'cart-full'>;
