import type { Db } from '../../db/database.js';
import { listCartLines } from '../../repositories/cart.js';
import { listWishLists } from '../../repositories/wishlist/lists.js';
import { listWishes } from '../../repositories/wishlist/wishes.js';

/** A customer's cart and wish lists, for "download my data". */
export async function shoppingData(
  db: Db,
  customerId: number,
): Promise<{ cart: object[]; wishLists: object[] }> {
  const lines = await listCartLines(db, { customerId });
  const lists = await listWishLists(db, { customerId });
  const wishes = await listWishes(
    db,
    lists.map(({ id }) => id),
  );
  return {
    cart: lines.map(({ seenName, offer, quantity, saved }) => ({
      product: seenName,
      options: offer?.options,
      quantity,
      savedForLater: saved,
    })),
    wishLists: lists.map(({ id, name, shareToken }) => ({
      name,
      shared: shareToken !== null,
      wishes: wishes
        .filter(({ listId }) => listId === id)
        .map(({ offer, outside, quantity, priority, note, createdAt }) => ({
          product: offer?.name ?? outside?.title,
          options: offer?.options,
          link: outside?.link,
          quantity,
          priority,
          note,
          addedAt: createdAt,
        })),
    })),
  };
}
