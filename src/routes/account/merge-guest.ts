import type { Response } from 'express';
import type { SessionData } from 'express-session';
import { success } from '../../platform/result.js';
import { mergeCarts } from '../../services/cart/merge.js';
import type { Services } from '../../services/services.js';
import { adoptGuestWishes } from '../../services/wishlist.js';
import { notifyOfCart } from '../cart/notices.js';

/** At sign-in, moves what the guest's session held to the account. The caller saves the new session. */
export async function mergeGuestIntoAccount(
  { db, settings }: Pick<Services, 'db' | 'settings'>,
  res: Response,
  { guestId, listing }: Partial<SessionData>,
  customerId: number,
): Promise<void> {
  res.req.session.listing = listing;
  if (!guestId) return;
  const capped = await db.transaction(async (tx) => {
    const outcomes = await mergeCarts(tx, guestId, customerId);
    await adoptGuestWishes(tx, guestId, customerId);
    return outcomes;
  });
  for (const change of capped) notifyOfCart(settings.locale, res, success(change));
}
