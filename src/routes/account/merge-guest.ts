import type { Response } from 'express';
import type { SessionData } from 'express-session';
import { success } from '../../platform/result.js';
import { findCustomer } from '../../repositories/customers/customers.js';
import { moveUnpaidOrders } from '../../repositories/orders/unpaid.js';
import { mergeCarts } from '../../services/cart/merge.js';
import { linkToAccount } from '../../services/checkout/draft.js';
import { originKey } from '../../services/checkout/unpaid-limits.js';
import type { Services } from '../../services/services.js';
import { adoptGuestWishes } from '../../services/wishlist.js';
import { notifyOfCart } from '../cart/notices.js';

/** At sign-in, moves what the guest's session held to the account. The caller saves the new session. */
export async function mergeGuestIntoAccount(
  { db, settings }: Pick<Services, 'db' | 'settings'>,
  res: Response,
  former: Partial<SessionData> & { id: string },
  customerId: number,
): Promise<void> {
  const { guestId, listing, checkout, boughtNow, signIn } = former;
  // What another customer left in this browser is not passed on.
  if (signIn && signIn.id !== customerId) return;
  const draft = signIn
    ? checkout
    : checkout && (await linkToAccount(db, await findCustomer(db, customerId), checkout));
  Object.assign(res.req.session, { listing, checkout: draft, boughtNow });
  await moveUnpaidOrders(db, originKey(former.id), originKey(customerId));
  if (!guestId) return;
  const capped = await db.transaction(async (tx) => {
    const outcomes = await mergeCarts(tx, guestId, customerId);
    await adoptGuestWishes(tx, guestId, customerId);
    return outcomes;
  });
  for (const change of capped) notifyOfCart(settings.locale, res, success(change));
}
