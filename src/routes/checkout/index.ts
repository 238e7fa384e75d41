import { Router } from 'express';
import { withQuery } from '../../platform/urls.js';
import type { OrderServices } from '../../services/orders/services.js';
import { requireToken } from '../../web/auth/forgery.js';
import { chosenOffer } from '../cart/chosen-offer.js';
import { paymentPagesRouter } from '../payments/pages.js';
import { addressRouter } from './address.js';
import { deliveryRouter } from './delivery.js';
import { reviewRouter } from './review.js';
import { checkoutPath } from './steps.js';

export function checkoutRouter(services: OrderServices): Router {
  const router = Router();

  // It changes nothing, so the product page needs no token for it.
  router.post('/checkout/buy-now/:slug', async (req, res) => {
    const chosen = await chosenOffer(services, req, res, 'purchase');
    if (!chosen) return;
    res.redirect(
      303,
      withQuery('/checkout/address', { buy: `${chosen.offer.variantId}x${chosen.quantity}` }),
    );
  });

  router.use('/checkout', requireToken);
  router.get('/checkout', (req, res) => res.redirect(303, checkoutPath(req, 'address')));
  for (const pages of [addressRouter, deliveryRouter, reviewRouter, paymentPagesRouter])
    router.use(pages(services));
  return router;
}
