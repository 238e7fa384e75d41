import { Router } from 'express';
import { message } from '../../domain/translation.js';
import { stillWanted } from '../../domain/wish.js';
import { findSharedList } from '../../repositories/wish-lists.js';
import { findWish, listWishes } from '../../repositories/wishes.js';
import { addToCart } from '../../services/cart/index.js';
import type { Services } from '../../services/index.js';
import { notifyOfCart } from '../../web/cart-notices.js';
import { found } from '../../web/http-error.js';
import { idParam } from '../../web/input.js';
import { notify } from '../../web/notices.js';
import { beginShopping } from '../../web/shopper.js';

export function sharedListsRouter({ db, settings }: Pick<Services, 'db' | 'settings'>): Router {
  const router = Router();

  router.get('/shared/:token', async (req, res) => {
    const list = found(await findSharedList(db, req.params.token));
    const wishes = (await listWishes(db, [list.id]))
      .map((wish) => ({ ...wish, quantity: stillWanted(wish), bought: 0 }))
      .filter(({ quantity }) => quantity > 0);
    res.render('wishlist/shared', { list, wishes });
  });

  router.post('/shared/:token/wishes/:id/cart', async (req, res) => {
    const list = found(await findSharedList(db, req.params.token));
    const wish = await findWish(db, [list.id], idParam(req));
    if (!wish?.offer || wish.offer.externalUrl || stillWanted(wish) === 0) {
      notify(res, 'info', settings.locale.t('That is no longer wished for.'));
      return res.redirect(303, `/wishlist/shared/${list.shareToken}`);
    }
    const shopper = await beginShopping(req, res);
    const isGift = shopper.customerId !== list.customerId;
    const outcome = await addToCart(db, shopper, { offer: wish.offer, quantity: 1, wishId: wish.id, isGift });
    notifyOfCart(settings.locale, res, outcome, message('{name} is in your cart.'));
    res.redirect(303, '/cart');
  });

  return router;
}
