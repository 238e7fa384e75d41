import type { Request, Response } from 'express';
import type { Db } from '../../db/database.js';
import { type Gift, giftCode, parseGiftCode } from '../../domain/wishlist/gifts.js';
import { defaultList, type WishList } from '../../domain/wishlist/wishes.js';
import { findGift } from '../../repositories/wishlist/gifts.js';
import { listWishLists } from '../../repositories/wishlist/lists.js';
import { currentCustomer } from '../../web/auth/customer.js';
import { queryText } from '../../web/forms/request.js';

interface WishPanel {
  wishLists: WishList[];
  wishListId: number | undefined;
  /** Set when the page was opened from somebody else's shared list. */
  gift?: Gift & { code: string };
  giftHasEnded?: boolean;
}

/** What a product's page shows of wish lists. A guest who came from no list costs no query. */
export async function wishPanel(db: Db, req: Request, res: Response, variantId: number): Promise<WishPanel> {
  const customer = currentCustomer(res);
  const wishLists = customer ? await listWishLists(db, { customerId: customer.id }) : [];
  const chosenList = wishLists.find(({ id }) => String(id) === queryText(req, 'listId'));
  const panel = { wishLists, wishListId: (chosenList ?? defaultList(wishLists))?.id };
  const choice = parseGiftCode(queryText(req, 'gift'));
  if (!choice) return panel;
  const gift = await findGift(db, choice, variantId);
  if (!gift) return { ...panel, giftHasEnded: true };
  if (gift.ownerId === customer?.id) return panel;
  const code = giftCode({ ...choice, destination: gift.destination, knownWanted: null });
  return { ...panel, gift: { ...gift, code } };
}
