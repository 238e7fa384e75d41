import { randomUUID } from 'node:crypto';
import type { Request, Response } from 'express';
import { isListingPath } from '../../domain/catalog/paths.js';
import type { Shopper } from '../../domain/customers/shopper.js';
import type { Clock } from '../../platform/clock.js';
import { localPath } from '../../platform/urls.js';
import { refererPath } from '../forms/request.js';
import { currentCustomer } from './customer.js';
import { saveSession } from './sessions.js';

declare module 'express-session' {
  interface SessionData {
    guestId: string;
    /** Where "Continue shopping" leads. */
    listing: string;
    /** Changing once a day renews the cookie of somebody who keeps shopping. */
    shoppedOn: string;
  }
}

/** Undefined for a guest who has never had a cart or a wish. */
export function shopperOf(req: Request, res: Response): Shopper | undefined {
  const customer = currentCustomer(res);
  if (customer) return { customerId: customer.id };
  return req.session.guestId ? { guestId: req.session.guestId } : undefined;
}

/** For a post that adds something: starts a guest's session, and remembers the listing it came from. */
export async function beginShopping(clock: Clock, req: Request, res: Response): Promise<Shopper> {
  const { session } = req;
  const before = JSON.stringify(session);
  const shopper = shopperOf(req, res) ?? { guestId: randomUUID() };
  const from = localPath(req.body.listing) ?? refererPath(req);
  if (shopper.guestId) session.guestId = shopper.guestId;
  if (from && isListingPath(from)) session.listing = from;
  session.shoppedOn = clock.now().toISOString().slice(0, 10);
  if (JSON.stringify(session) !== before) await saveSession(req);
  return shopper;
}
