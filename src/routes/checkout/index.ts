import { Router } from 'express';
import { giftCode } from '../../domain/wishlist/gifts.js';
import { withQuery } from '../../platform/urls.js';
import { noteBuying } from '../../repositories/wishlist/gifts.js';
import type { OrderServices } from '../../services/orders/services.js';
import type { Services } from '../../services/services.js';
import { requireToken } from '../../web/auth/forgery.js';
import { chosenOffer } from '../cart/chosen-offer.js';
import { paymentPagesRouter } from '../payments/pages.js';
import { countAddition } from '../search/outcomes.js';
import { addressRouter } from './address.js';
import { deliveryRouter } from './delivery.js';
import { giftRouter } from './gift.js';
import { reviewRouter } from './review.js';
import { checkoutPath } from './steps.js';

export function checkoutRouter(services: OrderServices & Pick<Services, 'attributes' | 'search'>): Router {
  const router = Router();

  // It orders nothing, so the product page needs no token for it.
  router.post('/checkout/buy-now/:slug', async (req, res) => {
    const chosen = await chosenOffer(services, req, res, 'purchase');
    if (!chosen) return;
    const { offer, quantity, chosenGift } = chosen;
    countAddition(services, req);
    if (chosenGift) await noteBuying(services.db, chosenGift);
    const item = { buy: `${offer.variantId}x${quantity}`, gift: chosenGift && giftCode(chosenGift) };
    res.redirect(303, withQuery('/checkout/address', item));
  });

  router.use('/checkout', requireToken);
  router.get('/checkout', (req, res) => res.redirect(303, checkoutPath(req, 'address')));
  for (const pages of [giftRouter, addressRouter, deliveryRouter, reviewRouter, paymentPagesRouter])
    router.use(pages(services));
  return router;
}
