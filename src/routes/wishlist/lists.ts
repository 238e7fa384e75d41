import { type Request, type Response, Router } from 'express';
import { z } from 'zod';
import type { WishList } from '../../domain/wishlist/wishes.js';
import { newToken } from '../../platform/tokens.js';
import { listAddresses } from '../../repositories/customers/addresses.js';
import { findGivers } from '../../repositories/wishlist/gifts.js';
import { deleteWishList, shareWishList, unshareWishList } from '../../repositories/wishlist/lists.js';
import { listWishes } from '../../repositories/wishlist/wishes.js';
import type { Services } from '../../services/services.js';
import { createWishList, editWishList } from '../../services/wishlist.js';
import { currentCustomer, requireCustomer, requiredCustomer } from '../../web/auth/customer.js';
import * as fields from '../../web/forms/fields.js';
import { type Form, formOf, REJECTED, readForm, withFailure } from '../../web/forms/form.js';
import { idParam } from '../../web/forms/request.js';
import { found } from '../../web/rendering/http-error.js';
import { notify } from '../../web/rendering/notices.js';
import { notifyOfGivers } from './notices.js';
import { listPath, ownLists } from './own-lists.js';

const listSchema = z.object({
  name: fields.text({ max: 100, required: true }),
  addressId: fields.optional(fields.id()),
});

export function listsRouter({ db, settings }: Pick<Services, 'db' | 'settings'>): Router {
  const router = Router();

  async function listInAddress(req: Request, res: Response): Promise<WishList> {
    return found((await ownLists(db, req, res)).find(({ id }) => id === idParam(req)));
  }

  async function show(
    req: Request,
    res: Response,
    listId?: number,
    forms: Record<string, Form> = {},
  ): Promise<void> {
    const lists = await ownLists(db, req, res);
    const list = listId ? found(lists.find(({ id }) => id === listId)) : lists[0];
    const customer = currentCustomer(res);
    res.render('wishlist/list', {
      lists,
      list,
      wishes: list ? await listWishes(db, [list.id]) : [],
      addresses: customer ? await listAddresses(db, customer.id) : [],
      listForm: formOf({ ...list, name: list?.name || settings.locale.t('Wish list') }),
      newListForm: formOf(),
      ...forms,
    });
  }

  router.get('/', (req, res) => show(req, res));
  router.use('/lists', requireCustomer);
  router.get('/lists/:id', (req, res) => show(req, res, idParam(req)));

  router.post('/lists', async (req, res) => {
    const typed = readForm(listSchema, req.body);
    const reject = (newListForm: Form): Promise<void> =>
      show(req, res.status(REJECTED), undefined, { newListForm });
    if (!typed.ok) return reject(typed.form);
    const created = await createWishList(db, requiredCustomer(res).id, typed.data.name);
    if (!created.ok) return reject(withFailure(typed.form, created));
    res.redirect(303, listPath(res, created.value));
  });

  router.post('/lists/:id', async (req, res) => {
    const { id, addressId } = await listInAddress(req, res);
    const typed = readForm(listSchema, req.body);
    const reject = (listForm: Form): Promise<void> => show(req, res.status(REJECTED), id, { listForm });
    if (!typed.ok) return reject(typed.form);
    const edited = await editWishList(db, id, typed.data.name, typed.data.addressId);
    if (!edited.ok) return reject(withFailure(typed.form, edited));
    notify(res, 'success', settings.locale.t('The list was saved.'));
    if (typed.data.addressId !== addressId) notifyOfGivers(settings.locale, res, await findGivers(db, [id]));
    res.redirect(303, listPath(res, id));
  });

  router.post('/lists/:id/share', async (req, res) => {
    const { id } = await listInAddress(req, res);
    await shareWishList(db, id, newToken());
    res.redirect(303, listPath(res, id));
  });

  router.post('/lists/:id/unshare', async (req, res) => {
    const { id } = await listInAddress(req, res);
    const givers = await findGivers(db, [id]);
    await unshareWishList(db, id);
    notify(res, 'success', settings.locale.t('The list is private again, and its link no longer opens.'));
    notifyOfGivers(settings.locale, res, givers);
    res.redirect(303, listPath(res, id));
  });

  router.post('/lists/:id/delete', async (req, res) => {
    const { id } = await listInAddress(req, res);
    const givers = await findGivers(db, [id]);
    await deleteWishList(db, id);
    notify(res, 'success', settings.locale.t('The list was deleted.'));
    notifyOfGivers(settings.locale, res, givers);
    res.redirect(303, '/wishlist');
  });

  return router;
}
