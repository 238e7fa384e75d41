import { type Request, type Response, Router } from 'express';
import { type GiftChoice, giftCode, isSameGift, parseGiftCode } from '../../domain/wishlist/gifts.js';
import { stillWanted, type Wish, type WishList } from '../../domain/wishlist/wishes.js';
import { type Message, message } from '../../platform/translation.js';
import { findSharedList } from '../../repositories/wishlist/lists.js';
import { countMarks, deleteMarks, insertMark } from '../../repositories/wishlist/marks.js';
import { findWish, listWishes } from '../../repositories/wishlist/wishes.js';
import { addToCart } from '../../services/cart/lines.js';
import type { Services } from '../../services/services.js';
import { createThrottle, throttled } from '../../services/system/throttle.js';
import { beginShopping, shopperOf } from '../../web/auth/shopper.js';
import { networkOf } from '../../web/auth/throttling.js';
import { keepAnswerBriefly } from '../../web/forms/answer-once.js';
import { idParam } from '../../web/forms/request.js';
import { found } from '../../web/rendering/http-error.js';
import { notify } from '../../web/rendering/notices.js';
import { notifyOfCart } from '../cart/notices.js';
import { notifyOfMark } from './notices.js';

const MARKS = { name: 'wish-marks', attempts: 30, perSeconds: 3600 };
const NOT_WISHED = message('That is no longer wished for.');

function choiceOf({ shareToken, destination }: WishList, wish: Wish): GiftChoice {
  return { token: shareToken ?? '', wishId: wish.id, destination, knownWanted: null };
}

export function sharedListsRouter({ db, settings }: Pick<Services, 'db' | 'settings'>): Router {
  const router = Router();
  const marking = createThrottle(db, MARKS);

  async function wishInAddress(req: Request): Promise<{ list: WishList; wish: Wish | undefined }> {
    const list = found(await findSharedList(db, String(req.params.token)));
    return { list, wish: await findWish(db, [list.id], idParam(req)) };
  }

  function backToList(res: Response, { shareToken }: WishList, reason?: Message): void {
    if (reason) notify(res, 'info', settings.locale.t(reason));
    res.redirect(303, `/wishlist/shared/${shareToken}`);
  }

  router.get('/shared/:token', async (req, res) => {
    const list = found(await findSharedList(db, req.params.token));
    const giver = shopperOf(req, res);
    const marks = giver && (await countMarks(db, giver));
    const wishes = (await listWishes(db, [list.id]))
      .map((wish) => ({
        ...wish,
        ...{ quantity: stillWanted(wish), bought: 0, reserved: 0 },
        giftCode: giftCode(choiceOf(list, wish)),
        marked: marks?.get(wish.id) ?? 0,
      }))
      .filter(({ quantity, marked }) => quantity > 0 || marked > 0);
    res.render('wishlist/shared', { list, wishes });
  });

  router.post('/shared/:token/wishes/:id/cart', async (req, res) => {
    const { list, wish } = await wishInAddress(req);
    if (!wish?.offer || wish.offer.externalUrl || stillWanted(wish) === 0)
      return backToList(res, list, NOT_WISHED);
    keepAnswerBriefly(res);
    const shopper = await beginShopping(db.clock, req, res);
    // The page may have promised another destination than today's, and then the cart must say so.
    const [shown, current] = [parseGiftCode(req.body.gift), choiceOf(list, wish)];
    const choice = isSameGift(shown, current) ? shown : current;
    const chosenGift = shopper.customerId === list.customerId ? null : choice;
    const outcome = await addToCart(db, shopper, {
      offer: wish.offer,
      quantity: 1,
      wishId: wish.id,
      chosenGift,
    });
    notifyOfCart(settings.locale, res, outcome, message('{name} is in your cart.'));
    res.redirect(303, '/cart');
  });

  router.post('/shared/:token/wishes/:id/bought', async (req, res) => {
    const { list, wish } = await wishInAddress(req);
    if (!wish?.outside) return backToList(res, list, NOT_WISHED);
    const wait = await marking.attempt(networkOf(req));
    if (wait > 0) return backToList(res, list, throttled(wait).message);
    const name = wish.outside.title;
    if (!(await insertMark(db, wish.id, await beginShopping(db.clock, req, res))))
      return backToList(res, list, message('{name} had already been marked as bought.', { name }));
    notifyOfMark(settings.locale, res, name, true);
    backToList(res, list);
  });

  router.post('/shared/:token/wishes/:id/not-bought', async (req, res) => {
    const { list, wish } = await wishInAddress(req);
    const giver = shopperOf(req, res);
    if (!wish?.outside || !giver || !(await deleteMarks(db, wish.id, giver)))
      return backToList(res, list, message('You have nothing to undo for this wish.'));
    notifyOfMark(settings.locale, res, wish.outside.title, false);
    backToList(res, list);
  });

  return router;
}
