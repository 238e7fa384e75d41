import { type Database, type Db, violates } from '../db/database.js';
import type { Shopper } from '../domain/customers/shopper.js';
import {
  MAX_WISH_LISTS,
  MAX_WISHES_PER_LIST,
  type OutsideWish,
  type Wish,
  type WishDetails,
} from '../domain/wishlist.js';
import {
  deleteWishList,
  insertWishList,
  lockWishLists,
  updateWishList,
} from '../repositories/wishlist/lists.js';
import { insertOutsideWish, moveWishes, raiseWish, updateWish } from '../repositories/wishlist/wishes.js';

export type NewWish = { variantId: number; quantity: number } | (OutsideWish & WishDetails);

/** Goes to the shopper's list with this id, else to their first, which is made on demand. Gives the list's id. */
export function addWish(
  db: Database,
  shopper: Shopper,
  listId: number | null,
  wish: NewWish,
): Promise<number | 'full'> {
  return db.transaction(async (tx) => {
    const lists = await lockWishLists(tx, shopper);
    const list = lists.find(({ id }) => id === listId) ?? lists[0];
    if (list && list.count >= MAX_WISHES_PER_LIST) return 'full';
    const id = list?.id ?? (await insertWishList(tx, shopper, ''));
    if ('variantId' in wish) await raiseWish(tx, id, wish.variantId, wish.quantity);
    else await insertOutsideWish(tx, id, wish);
    return id;
  });
}

/** A `listId` that is not another of the shopper's own lists leaves the wish where it is. */
export function editWish(
  db: Database,
  shopper: Shopper,
  wish: Wish,
  changes: WishDetails & { listId: number | null },
): Promise<'saved' | 'full'> {
  return db.transaction(async (tx) => {
    const target = (await lockWishLists(tx, shopper)).find(
      ({ id }) => id === changes.listId && id !== wish.listId,
    );
    if (target && target.count >= MAX_WISHES_PER_LIST) return 'full';
    await updateWish(tx, wish.id, changes);
    if (target) await moveWishes(tx, wish.listId, target.id, wish.id);
    return 'saved';
  });
}

function nameTaken(error: unknown): 'name-taken' {
  if (violates(error, 'wish_lists_name_key')) return 'name-taken';
  throw error;
}

export function createWishList(
  db: Database,
  customerId: number,
  name: string,
): Promise<number | 'too-many' | 'name-taken'> {
  return db
    .transaction(async (tx) => {
      const lists = await lockWishLists(tx, { customerId });
      return lists.length >= MAX_WISH_LISTS ? 'too-many' : insertWishList(tx, { customerId }, name);
    })
    .catch(nameTaken);
}

export function editWishList(
  db: Db,
  id: number,
  name: string,
  addressId: number | null,
): Promise<'saved' | 'name-taken'> {
  return updateWishList(db, id, name, addressId).then(() => 'saved', nameTaken);
}

/** A guest's wishes were private, so they join a private list, never one that others can see. */
export async function adoptGuestWishes(tx: Db, guestId: string, customerId: number): Promise<void> {
  const [guestList] = await lockWishLists(tx, { guestId });
  if (!guestList) return;
  const lists = await lockWishLists(tx, { customerId });
  let name = '';
  for (let number = 2; lists.some((list) => list.name === name); number++) name = String(number);
  const targetId =
    lists.find((list) => !list.shareToken)?.id ?? (await insertWishList(tx, { customerId }, name));
  await moveWishes(tx, guestList.id, targetId);
  await deleteWishList(tx, guestList.id);
}
