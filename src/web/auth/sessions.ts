import { promisify } from 'node:util';
import connectPgSimple from 'connect-pg-simple';
import type { Request, RequestHandler } from 'express';
import session from 'express-session';
import type { Services } from '../../services/services.js';

export interface SessionCookie {
  name: string;
  path: string;
  /** Counted from the last time the session was saved. */
  lifetimeMs: number;
}

export const SHOPPER_COOKIE: SessionCookie = { name: 'shopper', path: '/', lifetimeMs: 90 * 86_400_000 };

export function hasCookie(req: Request, { name }: SessionCookie): boolean {
  return name in req.cookies || name in req.signedCookies;
}

/** A session is stored only once something is put in it, and reading it writes nothing. */
export function sessions(
  { db, secret }: Pick<Services, 'db' | 'secret'>,
  cookie: SessionCookie,
): RequestHandler {
  const Store = connectPgSimple(session);
  return session({
    name: cookie.name,
    secret,
    store: new Store({
      pool: db.pool,
      tableName: 'sessions',
      pruneSessionInterval: false,
      disableTouch: true,
    }),
    resave: false,
    saveUninitialized: false,
    cookie: { path: cookie.path, maxAge: cookie.lifetimeMs, httpOnly: true, sameSite: 'lax', secure: 'auto' },
  });
}

/** Call it before a redirect: a browser follows one before express-session has saved by itself. */
export function saveSession({ session }: Request): Promise<void> {
  return promisify(session.save).call(session);
}

/** Replaces the session with an empty one under a new id, as signing in must. */
export function renewSession({ session }: Request): Promise<void> {
  return promisify(session.regenerate).call(session);
}

export function endSession({ session }: Request): Promise<void> {
  return promisify(session.destroy).call(session);
}
