import type { CookieOptions, Request } from 'express';

/** For the shop's own small cookies. Read them from `req.signedCookies`. */
export function signedCookie(req: Request): CookieOptions {
  return { signed: true, httpOnly: true, sameSite: 'lax', secure: req.secure };
}
