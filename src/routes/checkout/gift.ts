import { Router } from 'express';
import { withQuery } from '../../platform/urls.js';
import { loadBasket } from '../../services/checkout/basket.js';
import type { OrderServices } from '../../services/orders/services.js';
import { queryText } from '../../web/forms/request.js';
import { checkoutPath, sourceOf, wayOut } from './steps.js';

/** A gift that is bought with "Buy now" is in no cart, so this page asks what the cart would. */
export function giftRouter({ db }: OrderServices): Router {
  const router = Router();

  router.get('/checkout/gift', async (req, res) => {
    const source = sourceOf(req, res);
    const basket = await loadBasket(db, source);
    const [line] = basket.lines;
    if (!source.buyNow || !line?.giftChanges.length) return res.redirect(303, checkoutPath(req, 'address'));
    const forMyself = withQuery('/checkout/address', { buy: queryText(req, 'buy') });
    res.set('Cache-Control', 'no-store').render('checkout/gift', {
      changes: line.giftChanges,
      asGift: line.giftCode && withQuery(forMyself, { gift: line.giftCode }),
      forMyself,
      wayOut: wayOut(source, basket),
    });
  });

  return router;
}
