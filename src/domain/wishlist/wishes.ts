import type { Offer } from '../cart.js';
import type { Picture } from '../pictures.js';

export const MAX_WISH_LISTS = 50;
export const MAX_WISHES_PER_LIST = 500;
/** As long as a guest's session lasts: after that nobody can reach the list. */
export const GUEST_LIST_DAYS = 90;

export const PRIORITIES = ['high', 'normal', 'low'] as const;

export interface WishList {
  id: number;
  customerId: number | null;
  name: string;
  shareToken: string | null;
  addressId: number | null;
  /** Where its gifts go, as a giver may know it. */
  destination: string;
  /** Of the wishes that the list shows. */
  count: number;
}

export interface WishDetails {
  quantity: number;
  priority: (typeof PRIORITIES)[number];
  note: string;
}

export interface OutsideWish {
  title: string;
  link: string | null;
  price: number | null;
  picture: Omit<Picture, 'alt'> | null;
}

/** Either `offer` or `outside` is set. */
export interface Wish extends WishDetails {
  id: number;
  listId: number;
  /** Paid for, or for a wish from another shop, marked as bought. */
  bought: number;
  /** In orders that are waiting for payment. */
  reserved: number;
  createdAt: Date;
  offer: Offer | null;
  outside: OutsideWish | null;
}

export function stillWanted({ quantity, bought, reserved }: Wish): number {
  return Math.max(0, quantity - bought - reserved);
}

/** Where a wish goes when no list is chosen: others see it only if every list is shared. */
export function defaultList(lists: readonly WishList[]): WishList | undefined {
  return lists.find(({ shareToken }) => !shareToken) ?? lists[0];
}
