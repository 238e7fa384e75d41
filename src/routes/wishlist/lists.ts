import { type Request, type Response, Router } from 'express';
import { z } from 'zod';
import { MAX_WISH_LISTS, type WishList } from '../../domain/wishlist.js';
import { newToken } from '../../platform/tokens.js';
import { message } from '../../platform/translation.js';
import { listAddresses } from '../../repositories/customers/addresses.js';
import { deleteWishList, shareWishList, unshareWishList } from '../../repositories/wishlist/lists.js';
import { listWishes } from '../../repositories/wishlist/wishes.js';
import type { Services } from '../../services/services.js';
import { createWishList, editWishList } from '../../services/wishlist.js';
import { currentCustomer, requireCustomer, requiredCustomer } from '../../web/auth/customer.js';
import * as fields from '../../web/forms/fields.js';
import { type Form, formOf, REJECTED, readForm, withError } from '../../web/forms/form.js';
import { idParam } from '../../web/forms/request.js';
import { found } from '../../web/rendering/http-error.js';
import { notify } from '../../web/rendering/notices.js';
import { listPath, ownLists } from './own-lists.js';

const listSchema = z.object({
  name: fields.text({ max: 100, required: true }),
  addressId: fields.optional(fields.id()),
});

const REFUSALS = {
  'name-taken': message('You already have a list with this name.'),
  'too-many': message('You can have at most {max} lists.', { max: MAX_WISH_LISTS }),
};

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
    const created = typed.ok && (await createWishList(db, requiredCustomer(res).id, typed.data.name));
    if (typeof created === 'number') return res.redirect(303, listPath(res, created));
    const newListForm = created ? withError(typed.form, 'name', REFUSALS[created]) : typed.form;
    await show(req, res.status(REJECTED), undefined, { newListForm });
  });

  router.post('/lists/:id', async (req, res) => {
    const { id } = await listInAddress(req, res);
    const typed = readForm(listSchema, req.body);
    const outcome = typed.ok && (await editWishList(db, id, typed.data.name, typed.data.addressId));
    if (outcome !== 'saved') {
      const listForm = outcome ? withError(typed.form, 'name', REFUSALS[outcome]) : typed.form;
      return show(req, res.status(REJECTED), id, { listForm });
    }
    notify(res, 'success', settings.locale.t('The list was saved.'));
    res.redirect(303, listPath(res, id));
  });

  router.post('/lists/:id/share', async (req, res) => {
    const { id } = await listInAddress(req, res);
    await shareWishList(db, id, newToken());
    res.redirect(303, listPath(res, id));
  });

  router.post('/lists/:id/unshare', async (req, res) => {
    const { id } = await listInAddress(req, res);
    await unshareWishList(db, id);
    notify(res, 'success', settings.locale.t('The list is private again, and its link no longer opens.'));
    res.redirect(303, listPath(res, id));
  });

  router.post('/lists/:id/delete', async (req, res) => {
    await deleteWishList(db, (await listInAddress(req, res)).id);
    notify(res, 'success', settings.locale.t('The list was deleted.'));
    res.redirect(303, '/wishlist');
  });

  return router;
}
