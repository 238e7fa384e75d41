import { csrfSync } from 'csrf-sync';
import type { Request, RequestHandler } from 'express';
import { message } from '../../platform/translation.js';
import { HttpError } from '../rendering/http-error.js';
import { signedCookie } from './cookies.js';

const COOKIE = 'form_token';
const READING_METHODS = new Set(['GET', 'HEAD', 'OPTIONS']);

function isFromThisSite(req: Request, baseUrl: string): boolean {
  const site = req.get('sec-fetch-site');
  if (site !== undefined && site !== 'same-origin' && site !== 'none') return false;
  const origin = req.get('origin');
  if (origin === undefined || origin === baseUrl) return true;
  return URL.canParse(origin) && new URL(origin).host === req.host;
}

export function refuseOtherSites(baseUrl: string): RequestHandler {
  return (req, _res, next) => {
    if (READING_METHODS.has(req.method) || isFromThisSite(req, baseUrl)) return next();
    throw new HttpError(403, message('This form was sent from another site, so nothing was changed.'));
  };
}

/** The token lives in a signed cookie rather than the session, so opening a form stores nothing. */
const tokens = csrfSync({
  size: 24,
  getTokenFromRequest: (req) => req.body?._csrf,
  getTokenFromState: (req) => req.signedCookies[COOKIE] || undefined,
  storeTokenInState(req, token): void {
    req.signedCookies[COOKIE] = token;
    req.res?.cookie(COOKIE, token, signedCookie(req));
  },
});

/** Lets a template include `components/token.njk`. Only a page that does so sets the cookie. */
export const offerToken: RequestHandler = (req, res, next) => {
  res.locals.formToken = (): string => {
    res.set('Cache-Control', 'no-store');
    return tokens.generateToken(req);
  };
  next();
};

export function hasValidToken(req: Request): boolean {
  return tokens.isRequestValid(req);
}

/** For account, checkout and admin routes. An upload must be parsed before this runs. */
export const requireToken: RequestHandler = (req, _res, next) => {
  if (READING_METHODS.has(req.method) || hasValidToken(req)) return next();
  throw new HttpError(403, message('This form has expired. Go back, reload the page and try again.'));
};
