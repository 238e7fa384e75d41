import { type Request, type Response, Router } from 'express';
import type { CartResult } from '../../domain/cart.js';
import type { Shopper } from '../../domain/customers/shopper.js';
import { orderPath } from '../../domain/orders/order.js';
import { parseGiftCode } from '../../domain/wishlist/gifts.js';
import { type Message, message } from '../../platform/translation.js';
import { withQuery } from '../../platform/urls.js';
import { findRecommendations } from '../../repositories/catalog/recommendations.js';
import { findUnpaidOrders } from '../../repositories/orders/unpaid.js';
import {
  acceptGiftChanges,
  addToCart,
  keepForSelf,
  loadCart,
  setQuantity,
  setSaved,
} from '../../services/cart/lines.js';
import type { Services } from '../../services/services.js';
import { hasCookie, SHOPPER_COOKIE } from '../../web/auth/sessions.js';
import { beginShopping, shopperOf } from '../../web/auth/shopper.js';
import { readForm } from '../../web/forms/form.js';
import { idParam, queryText } from '../../web/forms/request.js';
import { notify } from '../../web/rendering/notices.js';
import { originOf } from '../checkout/draft.js';
import { countAddition } from '../search/outcomes.js';
import { BAD_QUANTITY, choicePath, chosenOffer } from './chosen-offer.js';
import { notifyOfCart } from './notices.js';
import { applyTypedQuantities, NO_LINE, quantitySchema, REMOVED } from './quantities.js';

export function cartRouter(services: Pick<Services, 'attributes' | 'db' | 'search' | 'settings'>): Router {
  const { db, settings } = services;
  const router = Router();

  router.get('/cart', async (req, res) => {
    const shopper = shopperOf(req, res);
    const cart = await loadCart(db, shopper);
    const orders = hasCookie(req, SHOPPER_COOKIE)
      ? await findUnpaidOrders(db, shopper, originOf(res).shopperKey)
      : [];
    const unpaidOrders = orders.map((order) => ({ number: order.id, path: orderPath(order) }));
    const recommended = await findRecommendations(db, [
      ...new Set(cart.lines.map(({ offer }) => offer.productId)),
    ]);
    res.set('Cache-Control', 'no-store').render('cart/cart', {
      cart,
      unpaidOrders,
      unpaid: unpaidOrders[0],
      recommended,
      listing: req.session.listing ?? '/products',
    });
  });

  router.post('/cart/add/:slug', async (req, res) => {
    const chosen = await chosenOffer(services, req, res, 'purchase');
    if (!chosen) return;
    const outcome = await addToCart(db, await beginShopping(db.clock, req, res), chosen);
    notifyOfCart(settings.locale, res, outcome, message('{name} is in your cart.'));
    if (outcome.ok) countAddition(services, req);
    if (!req.body.stay) return res.redirect(303, '/cart');
    const productPage = choicePath(chosen.offer, chosen.offer.variantId, req.body);
    res.redirect(303, outcome.ok ? withQuery(productPage, { added: 1 }) : productPage);
  });

  async function changeLine(
    req: Request,
    res: Response,
    done: Message,
    change: (shopper: Shopper, lineId: number) => Promise<CartResult | undefined>,
  ): Promise<void> {
    await applyTypedQuantities(services, req, res);
    const shopper = shopperOf(req, res);
    const outcome = shopper && (await change(shopper, idParam(req)));
    if (outcome) notifyOfCart(settings.locale, res, outcome, done);
    else notify(res, 'info', settings.locale.t(NO_LINE.message));
    res.redirect(303, '/cart');
  }

  router.post('/cart/update', async (req, res) => {
    if ((await applyTypedQuantities(services, req, res)) === 'as-typed')
      notify(res, 'success', settings.locale.t('Your cart was updated.'));
    res.redirect(303, '/cart');
  });

  router.post('/cart/check-out', async (req, res) => {
    res.redirect(
      303,
      (await applyTypedQuantities(services, req, res)) === 'as-typed' ? '/checkout' : '/cart',
    );
  });

  router.post('/cart/lines/:id', async (req, res) => {
    const typed = readForm(quantitySchema, req.body);
    if (!typed.ok) {
      notify(res, 'error', settings.locale.t(BAD_QUANTITY));
      return res.redirect(303, '/cart');
    }
    const { quantity } = typed.data;
    const done = quantity === 0 ? REMOVED : message('Your cart was updated.');
    await changeLine(req, res, done, (shopper, id) => setQuantity(db, shopper, id, quantity));
  });

  router.post('/cart/lines/:id/remove', (req, res) =>
    changeLine(req, res, REMOVED, (shopper, id) => setQuantity(db, shopper, id, 0)),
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

  router.post('/cart/lines/:id/give', (req, res) =>
    changeLine(req, res, message('{name} stays in your cart as a gift.'), (shopper, id) =>
      acceptGiftChanges(db, shopper, id, parseGiftCode(queryText(req, 'gift'))),
    ),
  );

  router.post('/cart/lines/:id/for-myself', (req, res) =>
    changeLine(req, res, message('{name} is no longer a gift, and will be sent to you.'), (shopper, id) =>
      keepForSelf(db, shopper, id),
    ),
  );

  return router;
}
