import type { RequestHandler, Response } from 'express';
import { signedCookie } from '../auth/cookies.js';

export interface Notice {
  kind: 'success' | 'info' | 'error';
  /** Already translated. */
  text: string;
  /** Follows the text, and leads to what can be done next. */
  link?: { href: string; label: string };
}

const COOKIE = 'notices';
const LIFETIME_MS = 60_000;
/** A browser drops a cookie over 4,096 bytes. */
const MAX_COOKIE_BYTES = 3600;
const MAX_TEXT_LENGTH = 350;

const pending = new WeakMap<Response, Notice[]>();

/** What `notify` has been told during this request. */
export function pendingNotices(res: Response): Notice[] {
  return pending.get(res) ?? [];
}

/** Shows a line at the top of the next page. It travels in a cookie, so it needs no session. */
export function notify(res: Response, kind: Notice['kind'], text: string, link?: Notice['link']): void {
  const shortened = text.length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH)}…` : text;
  const notices = [...pendingNotices(res), { kind, text: shortened, link }];
  if (encodeURIComponent(JSON.stringify(notices)).length > MAX_COOKIE_BYTES) return;
  pending.set(res, notices);
  res.cookie(COOKIE, notices, { ...signedCookie(res.req), maxAge: LIFETIME_MS });
}

/** Says on this very page, and in its chat preview, why it is not what the link named. It needs no cookie. */
export function explainLink(res: Response, text: string): void {
  res.locals.linkNotice = text;
}

/** Notices are taken when a page draws them, so they outlast redirects and background requests. */
export const offerNotices: RequestHandler = (req, res, next) => {
  res.locals.takeNotices = (): Notice[] => {
    const carried: unknown = req.signedCookies[COOKIE];
    const notices = [...(Array.isArray(carried) ? carried : []), ...pendingNotices(res)];
    if (notices.length > 0) res.clearCookie(COOKIE);
    const { linkNotice } = res.locals;
    return linkNotice ? [...notices, { kind: 'info', text: linkNotice }] : notices;
  };
  next();
};
