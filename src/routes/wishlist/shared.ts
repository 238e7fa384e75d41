import { Router } from 'express';
import { stillWanted } from '../../domain/wishlist.js';
import { message } from '../../platform/translation.js';
import { findSharedList } from '../../repositories/wishlist/lists.js';
import { findWish, listWishes } from '../../repositories/wishlist/wishes.js';
import { addToCart } from '../../services/cart/lines.js';
import type { Services } from '../../services/services.js';
import { beginShopping } from '../../web/auth/shopper.js';
import { keepAnswerBriefly } from '../../web/forms/answer-once.js';
import { idParam } from '../../web/forms/request.js';
import { found } from '../../web/rendering/http-error.js';
import { notify } from '../../web/rendering/notices.js';
import { notifyOfCart } from '../cart/notices.js';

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
    keepAnswerBriefly(res);
    const shopper = await beginShopping(db.clock, req, res);
    const isGift = shopper.customerId !== list.customerId;
    const outcome = await addToCart(db, shopper, { offer: wish.offer, quantity: 1, wishId: wish.id, isGift });
    notifyOfCart(settings.locale, res, outcome, message('{name} is in your cart.'));
    res.redirect(303, '/cart');
  });

  return router;
}
