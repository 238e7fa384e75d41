import { type Request, type Response, Router } from 'express';
import { z } from 'zod';
import { stillWanted, type Wish, type WishList } from '../../domain/wishlist.js';
import { message } from '../../platform/translation.js';
import { deleteWish, findWish } from '../../repositories/wishlist/wishes.js';
import { addToCart } from '../../services/cart/lines.js';
import type { Services } from '../../services/services.js';
import { addWish, editWish } from '../../services/wishlist.js';
import { beginShopping } from '../../web/auth/shopper.js';
import type { Form } from '../../web/forms/form.js';
import { formOf, REJECTED, readForm, withFailure } from '../../web/forms/form.js';
import { idParam } from '../../web/forms/request.js';
import { found } from '../../web/rendering/http-error.js';
import { notify } from '../../web/rendering/notices.js';
import { chosenOffer } from '../cart/chosen-offer.js';
import { notifyOfCart } from '../cart/notices.js';
import { listPath, ownLists, wishDetailFields } from './own-lists.js';

const wishSchema = z.object(wishDetailFields);

export function wishesRouter(services: Pick<Services, 'db' | 'settings'>): Router {
  const { db, settings } = services;
  const router = Router();

  async function wishInAddress(req: Request, res: Response): Promise<{ wish: Wish; lists: WishList[] }> {
    const lists = await ownLists(db, req, res);
    return {
      wish: found(
        await findWish(
          db,
          lists.map(({ id }) => id),
          idParam(req),
        ),
      ),
      lists,
    };
  }

  router.post('/add/:slug', async (req, res) => {
    const chosen = await chosenOffer(services, req, res, 'wish');
    if (!chosen) return;
    const { variantId, name } = chosen.offer;
    const added = await addWish(db, await beginShopping(db.clock, req, res), null, {
      variantId,
      quantity: chosen.quantity,
    });
    if (!added.ok) notify(res, 'error', settings.locale.t(added.message));
    else notify(res, 'success', settings.locale.t('{name} is on your wish list.', { name }));
    res.redirect(303, '/wishlist');
  });

  router.get('/wishes/:id', async (req, res) => {
    const { wish, lists } = await wishInAddress(req, res);
    res.render('wishlist/edit-wish', { wish, lists, form: formOf(wish), back: listPath(res, wish.listId) });
  });

  router.post('/wishes/:id', async (req, res) => {
    const { wish, lists } = await wishInAddress(req, res);
    const back = listPath(res, wish.listId);
    const typed = readForm(wishSchema, req.body);
    const reject = (form: Form): void =>
      res.status(REJECTED).render('wishlist/edit-wish', { wish, lists, form, back });
    if (!typed.ok) return reject(typed.form);
    const edited = await editWish(db, await beginShopping(db.clock, req, res), wish, typed.data);
    if (!edited.ok) return reject(withFailure(typed.form, edited));
    notify(res, 'success', settings.locale.t('The wish was saved.'));
    res.redirect(303, back);
  });

  router.post('/wishes/:id/remove', async (req, res) => {
    const { wish } = await wishInAddress(req, res);
    await deleteWish(db, wish.id);
    notify(res, 'success', settings.locale.t('The wish was removed.'));
    res.redirect(303, listPath(res, wish.listId));
  });

  router.post('/wishes/:id/cart', async (req, res) => {
    const { wish } = await wishInAddress(req, res);
    const offer = found(wish.offer?.externalUrl ? undefined : wish.offer);
    const addition = { offer, quantity: stillWanted(wish) || 1, wishId: wish.id, isGift: false };
    const outcome = await addToCart(db, await beginShopping(db.clock, req, res), addition);
    notifyOfCart(settings.locale, res, outcome, message('{name} is in your cart.'));
    res.redirect(303, '/cart');
  });

  return router;
}
