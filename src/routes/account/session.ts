import type { Request, Response } from 'express';
import type { SignIn } from '../../domain/customers/customer.js';
import { localPath } from '../../platform/urls.js';
import { noteSignIn } from '../../repositories/customers/customers.js';
import type { Services } from '../../services/services.js';
import { endSession, renewSession, SHOPPER_COOKIE, saveSession } from '../../web/auth/sessions.js';
import { mergeGuestIntoAccount } from './merge-guest.js';

/** The page to return to once signed in, which every form and link on the way passes along. */
export function nextPath(req: Request): string | undefined {
  return localPath(req.body.next ?? req.query.next);
}

/** The session gets a new id, so one that was planted or seen before is worth nothing. */
export async function beginSignIn(services: Services, res: Response, signIn: SignIn): Promise<void> {
  const { req } = res;
  const guestSession = { ...req.session, id: req.sessionID };
  await renewSession(req);
  req.session.signIn = signIn;
  await mergeGuestIntoAccount(services, res, guestSession, signIn.id);
  await noteSignIn(services.db, signIn.id);
  await saveSession(req);
}

export async function endSignIn(res: Response): Promise<void> {
  await endSession(res.req);
  res.clearCookie(SHOPPER_COOKIE.name);
  // The checkout's script keeps what was typed and not yet sent.
  res.set('Clear-Site-Data', '"storage"');
}
