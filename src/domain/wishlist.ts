import type { Offer } from './cart.js';
import type { Picture } from './pictures.js';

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
  bought: number;
  createdAt: Date;
  offer: Offer | null;
  outside: OutsideWish | null;
}

export function stillWanted({ quantity, bought }: Wish): number {
  return Math.max(0, quantity - bought);
}
