import type { Response } from 'express';
import type { Db } from '../../db/database.js';
import type { StoredDraft } from '../../services/checkout/draft.js';
import { followAccount, linkToAccount } from '../../services/checkout/draft.js';
import type { Draft } from '../../services/checkout/quote.js';
import { originKey } from '../../services/checkout/unpaid-limits.js';
import { currentCustomer } from '../../web/auth/customer.js';
import { saveSession } from '../../web/auth/sessions.js';
import { networkOf } from '../../web/auth/throttling.js';

declare module 'express-session' {
  interface SessionData {
    checkout: StoredDraft;
    /** The order that "Buy now" last made, and the item that it was for. */
    boughtNow: { buy: string; token: string };
  }
}

export function draftOf(db: Db, res: Response): Promise<Draft> {
  return followAccount(db, currentCustomer(res), res.req.session.checkout ?? {});
}

export async function saveDraft(db: Db, res: Response, draft: Draft): Promise<void> {
  res.req.session.checkout = await linkToAccount(db, currentCustomer(res), draft);
  await saveSession(res.req);
}

/** Changes some of the draft, and keeps the rest. */
export async function amendDraft(db: Db, res: Response, changes: Draft): Promise<void> {
  await saveDraft(db, res, { ...(await draftOf(db, res)), ...changes });
}

/** Whose unpaid orders these are. A guest who uses "Buy now" has no cart, so a guest goes by their session. */
export function originOf(res: Response): { shopperKey: string; networkKey: string } {
  return {
    shopperKey: originKey(currentCustomer(res)?.id ?? res.req.sessionID),
    networkKey: originKey(networkOf(res.req)),
  };
}
