import type { Request, Response } from 'express';
import type { Db } from '../../db/database.js';
import { MAX_QUANTITY } from '../../domain/cart.js';
import { PRIORITIES, type Wish, type WishList } from '../../domain/wishlist/wishes.js';
import { message } from '../../platform/translation.js';
import { listWishLists } from '../../repositories/wishlist/lists.js';
import { findWish } from '../../repositories/wishlist/wishes.js';
import { currentCustomer } from '../../web/auth/customer.js';
import { shopperOf } from '../../web/auth/shopper.js';
import * as fields from '../../web/forms/fields.js';
import { idParam } from '../../web/forms/request.js';
import { found } from '../../web/rendering/http-error.js';

export const wishDetailFields = {
  quantity: fields.wholeNumber({ min: 1, max: MAX_QUANTITY }),
  priority: fields.choice(PRIORITIES),
  note: fields.text({ max: 1000, multiline: true }),
  listId: fields.optional(fields.id()),
};

/** Every wish-list route looks ids up in these, which is what keeps other shoppers' lists out of reach. */
export async function ownLists(db: Db, req: Request, res: Response): Promise<WishList[]> {
  const shopper = shopperOf(req, res);
  return shopper ? listWishLists(db, shopper) : [];
}

export interface OwnWish {
  wish: Wish;
  lists: WishList[];
}

/** The wish that `:id` names, and all its owner's lists. */
export async function ownWish(db: Db, req: Request, res: Response): Promise<OwnWish> {
  const lists = await ownLists(db, req, res);
  const listIds = lists.map(({ id }) => id);
  const wish = await findWish(db, listIds, idParam(req));
  return { wish: found(wish, message('That is no longer wished for.')), lists };
}

export function listPath(res: Response, listId: number): string {
  return currentCustomer(res) ? `/wishlist/lists/${listId}` : '/wishlist';
}
