import type { Request } from 'express';
import type { SignIn } from '../domain/customer.js';
import { renewSession, saveSession } from './sessions.js';

/** The session gets a new id, so one that was planted or seen before is worth nothing. */
export async function beginSignIn(req: Request, signIn: SignIn): Promise<void> {
  await renewSession(req);
  req.session.signIn = signIn;
  await saveSession(req);
}
