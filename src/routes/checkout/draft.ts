import type { Request } from 'express';
import type { Draft } from '../../services/checkout/quote.js';
import { saveSession } from '../../web/auth/sessions.js';

declare module 'express-session' {
  interface SessionData {
    checkout: Draft;
    /** The order that "Buy now" last made, and the item that it was for. */
    boughtNow: { buy: string; token: string };
  }
}

export function draftOf(req: Request): Draft {
  return req.session.checkout ?? {};
}

export function saveDraft(req: Request, draft: Draft): Promise<void> {
  req.session.checkout = draft;
  return saveSession(req);
}
