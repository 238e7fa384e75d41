import { type Request, type Response, Router } from 'express';
import { z } from 'zod';
import { type CartResult, MAX_QUANTITY } from '../../domain/cart.js';
import type { Shopper } from '../../domain/customers/shopper.js';
import { orderPath } from '../../domain/orders/order.js';
import { type Message, message } from '../../platform/translation.js';
import { findRecommendations } from '../../repositories/catalog/recommendations.js';
import { findUnpaidOrder } from '../../repositories/orders/orders.js';
import { addToCart, loadCart, setQuantity, setSaved } from '../../services/cart/lines.js';
import type { Services } from '../../services/services.js';
import { beginShopping, shopperOf } from '../../web/auth/shopper.js';
import * as fields from '../../web/forms/fields.js';
import { readForm } from '../../web/forms/form.js';
import { idParam } from '../../web/forms/request.js';
import { notify } from '../../web/rendering/notices.js';
import { BAD_QUANTITY, chosenOffer } from './chosen-offer.js';
import { notifyOfCart } from './notices.js';

const quantitySchema = z.object({ quantity: fields.wholeNumber({ min: 0, max: MAX_QUANTITY }) });

export function cartRouter(services: Pick<Services, 'db' | 'settings'>): Router {
  const { db, settings } = services;
  const router = Router();

  router.get('/cart', async (req, res) => {
    const shopper = shopperOf(req, res);
    const cart = await loadCart(db, shopper);
    const order = shopper && (await findUnpaidOrder(db, shopper));
    const unpaid = order && { number: order.id, path: orderPath(order) };
    const recommended = await findRecommendations(db, [
      ...new Set(cart.lines.map(({ offer }) => offer.productId)),
    ]);
    res.render('cart/cart', { cart, unpaid, recommended, listing: req.session.listing ?? '/products' });
  });

  router.post('/cart/add/:slug', async (req, res) => {
    const chosen = await chosenOffer(services, req, res, 'purchase');
    if (!chosen) return;
    const outcome = await addToCart(db, await beginShopping(db.clock, req, res), {
      ...chosen,
      wishId: null,
      isGift: false,
    });
    notifyOfCart(settings.locale, res, outcome, message('{name} is in your cart.'));
    res.redirect(303, '/cart');
  });

  async function changeLine(
    req: Request,
    res: Response,
    done: Message,
    change: (shopper: Shopper, lineId: number) => Promise<CartResult | undefined>,
  ): Promise<void> {
    const shopper = shopperOf(req, res);
    const outcome = shopper && (await change(shopper, idParam(req)));
    if (outcome) notifyOfCart(settings.locale, res, outcome, done);
    else notify(res, 'info', settings.locale.t('That item is no longer in your cart.'));
    res.redirect(303, '/cart');
  }

  const removed = message('{name} was removed.');

  router.post('/cart/lines/:id', async (req, res) => {
    const typed = readForm(quantitySchema, req.body);
    if (!typed.ok) {
      notify(res, 'error', settings.locale.t(BAD_QUANTITY));
      return res.redirect(303, '/cart');
    }
    const { quantity } = typed.data;
    const done = quantity === 0 ? removed : message('Your cart was updated.');
    await changeLine(req, res, done, (shopper, id) => setQuantity(db, shopper, id, quantity));
  });

  router.post('/cart/lines/:id/remove', (req, res) =>
    changeLine(req, res, removed, (shopper, id) => setQuantity(db, shopper, id, 0)),
  );

  router.post('/cart/lines/:id/save', (req, res) =>
    changeLine(req, res, message('{name} is saved for later.'), (shopper, id) =>
      setSaved(db, shopper, id, true),
    ),
  );

  router.post('/cart/lines/:id/move-back', (req, res) =>
    changeLine(req, res, message('{name} is in your cart.'), (shopper, id) =>
      setSaved(db, shopper, id, false),
    ),
  );

  return router;
}
