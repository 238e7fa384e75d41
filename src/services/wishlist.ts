import { type Database, type Db, violates } from '../db/database.js';
import type { Shopper } from '../domain/customers/shopper.js';
import {
  defaultList,
  MAX_WISH_LISTS,
  MAX_WISHES_PER_LIST,
  type OutsideWish,
  type Wish,
  type WishDetails,
  type WishList,
} from '../domain/wishlist/wishes.js';
import type { Failure, Result } from '../platform/result.js';
import { failure, success } from '../platform/result.js';
import { message } from '../platform/translation.js';
import {
  deleteWishList,
  insertWishList,
  lockWishLists,
  updateWishList,
} from '../repositories/wishlist/lists.js';
import { adoptMarks } from '../repositories/wishlist/marks.js';
import {
  insertOutsideWish,
  moveWishes,
  raiseWish,
  updateOutsideWish,
  updateWish,
} from '../repositories/wishlist/wishes.js';

export type NewWish = { variantId: number; quantity: number } | (OutsideWish & WishDetails);

const LIST_FULL = failure(
  'list-full',
  message('A list holds at most {max} wishes.', { max: MAX_WISHES_PER_LIST }),
);
const TOO_MANY_LISTS = failure(
  'too-many-lists',
  message('You can have at most {max} lists.', { max: MAX_WISH_LISTS }),
  'name',
);
const NAME_TAKEN = failure('name-taken', message('You already have a list with this name.'), 'name');

function insertUnnamedList(tx: Db, shopper: Shopper, lists: WishList[]): Promise<number> {
  let name = '';
  for (let number = 2; lists.some((list) => list.name === name); number++) name = String(number);
  return insertWishList(tx, shopper, name);
}

/** Gives the list's id. If the list that was chosen has gone, a private one takes its place, made if need be. */
export function addWish(
  db: Database,
  shopper: Shopper,
  listId: number | null,
  wish: NewWish,
): Promise<Result<number, 'list-full' | 'too-many-lists'>> {
  return db.transaction(async (tx) => {
    const lists = await lockWishLists(tx, shopper);
    const list =
      listId === null
        ? defaultList(lists)
        : (lists.find(({ id }) => id === listId) ?? lists.find(({ shareToken }) => !shareToken));
    if (!list && lists.length >= MAX_WISH_LISTS) return { ...TOO_MANY_LISTS, field: 'listId' };
    if (list && list.count >= MAX_WISHES_PER_LIST) return LIST_FULL;
    const id = list?.id ?? (await insertUnnamedList(tx, shopper, lists));
    if ('variantId' in wish) await raiseWish(tx, id, wish.variantId, wish.quantity);
    else await insertOutsideWish(tx, id, wish);
    return success(id);
  });
}

export type WishChanges = WishDetails & { listId: number | null; outside?: OutsideWish };

/** A `listId` that is not another of the shopper's own lists leaves the wish where it is. */
export function editWish(
  db: Database,
  shopper: Shopper,
  wish: Wish,
  changes: WishChanges,
): Promise<Result<void, 'list-full'>> {
  return db.transaction(async (tx) => {
    const target = (await lockWishLists(tx, shopper)).find(
      ({ id }) => id === changes.listId && id !== wish.listId,
    );
    if (target && target.count >= MAX_WISHES_PER_LIST) return { ...LIST_FULL, field: 'listId' };
    await updateWish(tx, wish.id, changes);
    if (changes.outside) await updateOutsideWish(tx, wish.id, changes.outside);
    if (target) await moveWishes(tx, wish.listId, target.id, wish.id);
    return success();
  });
}

function nameTaken(error: unknown): Failure<'name-taken'> {
  if (violates(error, 'wish_lists_name_key')) return NAME_TAKEN;
  throw error;
}

export function createWishList(
  db: Database,
  customerId: number,
  name: string,
): Promise<Result<number, 'too-many-lists' | 'name-taken'>> {
  return db
    .transaction(async (tx) => {
      const lists = await lockWishLists(tx, { customerId });
      if (lists.length >= MAX_WISH_LISTS) return TOO_MANY_LISTS;
      return success(await insertWishList(tx, { customerId }, name));
    })
    .catch(nameTaken);
}

export function editWishList(
  db: Db,
  id: number,
  name: string,
  addressId: number | null,
): Promise<Result<void, 'name-taken'>> {
  return updateWishList(db, id, name, addressId).then(() => success(), nameTaken);
}

/** A guest's wishes were private, so they join a private list, never one that others can see. */
export async function adoptGuestWishes(tx: Db, guestId: string, customerId: number): Promise<void> {
  await adoptMarks(tx, guestId, customerId);
  const [guestList] = await lockWishLists(tx, { guestId });
  if (!guestList) return;
  const lists = await lockWishLists(tx, { customerId });
  const targetId =
    lists.find((list) => !list.shareToken)?.id ?? (await insertUnnamedList(tx, { customerId }, lists));
  await moveWishes(tx, guestList.id, targetId);
  await deleteWishList(tx, guestList.id);
}
