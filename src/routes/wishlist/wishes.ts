import { Router } from 'express';
import { z } from 'zod';
import { stillWanted } from '../../domain/wishlist/wishes.js';
import { toDecimal } from '../../platform/money.js';
import { message } from '../../platform/translation.js';
import { findGivers } from '../../repositories/wishlist/gifts.js';
import { deleteWish } from '../../repositories/wishlist/wishes.js';
import { addToCart } from '../../services/cart/lines.js';
import type { Services } from '../../services/services.js';
import { addWish } from '../../services/wishlist.js';
import { beginShopping } from '../../web/auth/shopper.js';
import { formOf, REJECTED, readForm } from '../../web/forms/form.js';
import { parseId } from '../../web/forms/request.js';
import { found } from '../../web/rendering/http-error.js';
import { notify } from '../../web/rendering/notices.js';
import { chosenOffer } from '../cart/chosen-offer.js';
import { notifyOfCart } from '../cart/notices.js';
import { saveWish, showWish } from './edit-wish.js';
import { notifyOfGivers } from './notices.js';
import { listPath, ownLists, ownWish, wishDetailFields } from './own-lists.js';

const wishSchema = z.object(wishDetailFields);

export function wishesRouter(services: Pick<Services, 'db' | 'settings'>): Router {
  const { db, settings } = services;
  const router = Router();

  router.post('/add/:slug', async (req, res) => {
    const chosen = await chosenOffer(services, req, res, 'wish');
    if (!chosen) return;
    const { variantId, name } = chosen.offer;
    const shopper = await beginShopping(db.clock, req, res);
    const added = await addWish(db, shopper, parseId(req.body.listId) ?? null, {
      variantId,
      quantity: chosen.quantity,
    });
    if (!added.ok) notify(res, 'error', settings.locale.t(added.message));
    else notify(res, 'success', settings.locale.t('{name} is on your wish list.', { name }));
    const [first] = await ownLists(db, req, res);
    res.redirect(303, added.ok && added.value !== first?.id ? listPath(res, added.value) : '/wishlist');
  });

  router.get('/wishes/:id', async (req, res) => {
    const own = await ownWish(db, req, res);
    const { title, link, price = null } = own.wish.outside ?? {};
    const typedPrice = price === null ? '' : toDecimal(price, settings.locale.digits);
    showWish(res, own, formOf({ ...own.wish, title, link, price: typedPrice }));
  });

  router.post('/wishes/:id', async (req, res) => {
    const own = await ownWish(db, req, res);
    const typed = readForm(wishSchema, req.body);
    if (!typed.ok) return showWish(res.status(REJECTED), own, typed.form);
    await saveWish(services, req, res, own, typed);
  });

  router.post('/wishes/:id/remove', async (req, res) => {
    const { wish } = await ownWish(db, req, res);
    const givers = await findGivers(db, [wish.listId], wish.id);
    await deleteWish(db, wish.id);
    notify(res, 'success', settings.locale.t('The wish was removed.'));
    notifyOfGivers(settings.locale, res, givers);
    res.redirect(303, listPath(res, wish.listId));
  });

  router.post('/wishes/:id/cart', async (req, res) => {
    const { wish } = await ownWish(db, req, res);
    const offer = found(wish.offer?.externalUrl ? undefined : wish.offer);
    const addition = { offer, quantity: stillWanted(wish) || 1, wishId: wish.id };
    const outcome = await addToCart(db, await beginShopping(db.clock, req, res), addition);
    notifyOfCart(settings.locale, res, outcome, message('{name} is in your cart.'));
    res.redirect(303, '/cart');
  });

  return router;
}
