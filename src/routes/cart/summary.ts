import type { RequestHandler } from 'express';
import { countCartItems } from '../../repositories/cart.js';
import type { Services } from '../../services/services.js';
import { shopperOf } from '../../web/auth/shopper.js';

/** Gives the header its count. Posts to the cart always redirect, so they are spared the query. */
export function cartSummary({ db }: Pick<Services, 'db'>): RequestHandler {
  return async (req, res, next) => {
    const shopper = shopperOf(req, res);
    const drawsNoPage = req.method === 'POST' && req.path.startsWith('/cart/');
    if (shopper && !drawsNoPage) res.locals.cartCount = await countCartItems(db, shopper);
    next();
  };
}
