import type { RequestHandler, Response } from 'express';
import type { Customer, SignIn } from '../../domain/customers/customer.js';
import { withQuery } from '../../platform/urls.js';
import { findSignedInCustomer } from '../../repositories/customers/customers.js';
import type { Services } from '../../services/services.js';
import { refererPath } from '../forms/request.js';

declare module 'express-session' {
  interface SessionData {
    signIn: SignIn;
  }
}

/** Back shows a stored page without asking the shop, even to the next person after a sign-out. */
export const neverStore: RequestHandler = (_req, res, next) => {
  res.set('Cache-Control', 'no-store');
  next();
};

/** Sets `res.locals.customer`. A guest costs no query. Any page may show a customer's lists or name, so none is stored. */
export function identifyCustomer({ db }: Pick<Services, 'db'>): RequestHandler {
  return async (req, res, next) => {
    const { signIn } = req.session;
    if (signIn) res.locals.customer = await findSignedInCustomer(db, signIn);
    if (currentCustomer(res)) return neverStore(req, res, next);
    next();
  };
}

/** Undefined for a guest. */
export function currentCustomer(res: Response): Customer | undefined {
  return res.locals.customer;
}

/** Sends a guest to sign in, and then back to this page, or for a post to the page with its form. */
export const requireCustomer: RequestHandler = (req, res, next) => {
  if (!currentCustomer(res)) {
    const back = req.method === 'POST' ? refererPath(req) : req.originalUrl;
    return res.redirect(303, withQuery('/account/sign-in', { next: back }));
  }
  next();
};

/** The customer of a route that is behind `requireCustomer`. */
export function requiredCustomer(res: Response): Customer {
  const customer = currentCustomer(res);
  if (!customer) throw new Error('This route is not behind requireCustomer');
  return customer;
}
