import type { Request, Response } from 'express';
import { findGivers } from '../../repositories/wishlist/gifts.js';
import type { Services } from '../../services/services.js';
import { editWish, type WishChanges } from '../../services/wishlist.js';
import { beginShopping } from '../../web/auth/shopper.js';
import { type Form, REJECTED, withFailure } from '../../web/forms/form.js';
import { PICTURE_TYPES } from '../../web/forms/picture-upload.js';
import { notify } from '../../web/rendering/notices.js';
import { notifyOfGivers } from './notices.js';
import { listPath, type OwnWish } from './own-lists.js';

export function showWish(res: Response, own: OwnWish, form: Form): void {
  res.render('wishlist/edit-wish', {
    ...own,
    form,
    back: listPath(res, own.wish.listId),
    accept: PICTURE_TYPES,
  });
}

export async function saveWish(
  { db, settings }: Pick<Services, 'db' | 'settings'>,
  req: Request,
  res: Response,
  own: OwnWish,
  { form, data }: { form: Form; data: WishChanges },
): Promise<void> {
  const { wish, lists } = own;
  const givers = await findGivers(db, [wish.listId], wish.id);
  const edited = await editWish(db, await beginShopping(db.clock, req, res), wish, data);
  if (!edited.ok) return showWish(res.status(REJECTED), own, withFailure(form, edited));
  notify(res, 'success', settings.locale.t('The wish was saved.'));
  const isMoved = lists.some(({ id }) => id === data.listId && id !== wish.listId);
  if (isMoved || data.quantity < wish.quantity) notifyOfGivers(settings.locale, res, givers);
  res.redirect(303, listPath(res, wish.listId));
}
