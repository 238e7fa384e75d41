import { type Request, type Response, Router } from 'express';
import {
  countryOptions,
  homeCountry,
  MAX_SAVED_ADDRESSES,
  type SavedAddress,
} from '../../domain/customers/address.js';
import type { WishList } from '../../domain/wishlist/wishes.js';
import { message } from '../../platform/translation.js';
import {
  deleteAddress,
  findAddress,
  listAddresses,
  makeDefaultAddress,
  saveAddress,
  updateAddress,
} from '../../repositories/customers/addresses.js';
import { findGivers, type Givers } from '../../repositories/wishlist/gifts.js';
import { listWishLists } from '../../repositories/wishlist/lists.js';
import type { Services } from '../../services/services.js';
import { requiredCustomer } from '../../web/auth/customer.js';
import { readAddress } from '../../web/forms/address.js';
import { type Form, formOf, REJECTED, withError } from '../../web/forms/form.js';
import { idParam } from '../../web/forms/request.js';
import { found } from '../../web/rendering/http-error.js';
import { notify } from '../../web/rendering/notices.js';
import { notifyOfGivers } from '../wishlist/notices.js';
import { nextPath } from './session.js';

const BOOK = '/account/addresses';

export function addressesRouter({ db, settings }: Pick<Services, 'db' | 'settings'>): Router {
  const router = Router();

  async function ownAddress(req: Request, res: Response): Promise<SavedAddress> {
    return found(await findAddress(db, requiredCustomer(res).id, idParam(req)));
  }

  async function giftsSentTo(res: Response, id: number): Promise<{ lists: WishList[]; givers: Givers }> {
    const own = await listWishLists(db, { customerId: requiredCustomer(res).id });
    const lists = own.filter(({ addressId }) => addressId === id);
    return {
      lists,
      givers: await findGivers(
        db,
        lists.map((list) => list.id),
      ),
    };
  }

  function show(res: Response, form: Form, id?: number): void {
    res.render('account/address', {
      form,
      id,
      countries: countryOptions(settings.locale),
      next: nextPath(res.req),
    });
  }

  function done(res: Response, notice: string): void {
    notify(res, 'success', notice);
    res.redirect(303, nextPath(res.req) ?? BOOK);
  }

  router.get(BOOK, async (_req, res) => {
    res.render('account/addresses', { addresses: await listAddresses(db, requiredCustomer(res).id) });
  });

  router.get(`${BOOK}/new`, (_req, res) => {
    show(res, formOf({ name: requiredCustomer(res).name, country: homeCountry(settings.shop.locale) }));
  });

  router.post(`${BOOK}/new`, async (req, res) => {
    const read = readAddress(req.body);
    if (!read.ok) return show(res.status(REJECTED), read.form);
    if (await saveAddress(db, requiredCustomer(res).id, read.data)) {
      return done(res, settings.locale.t('The address is saved.'));
    }
    const full = message('An address book holds {max} addresses. Delete one first.', {
      max: MAX_SAVED_ADDRESSES,
    });
    show(res.status(REJECTED), withError(read.form, 'form', full));
  });

  router.get(`${BOOK}/:id`, async (req, res) => {
    const address = await ownAddress(req, res);
    show(res, formOf(address), address.id);
  });

  router.post(`${BOOK}/:id`, async (req, res) => {
    const { id } = await ownAddress(req, res);
    const read = readAddress(req.body);
    if (!read.ok) return show(res.status(REJECTED), read.form, id);
    if (await updateAddress(db, requiredCustomer(res).id, id, read.data))
      notifyOfGivers(settings.locale, res, (await giftsSentTo(res, id)).givers);
    done(res, settings.locale.t('The address is saved.'));
  });

  router.post(`${BOOK}/:id/default`, async (req, res) => {
    await makeDefaultAddress(db, requiredCustomer(res).id, (await ownAddress(req, res)).id);
    done(res, settings.locale.t('Your default address is changed.'));
  });

  router.post(`${BOOK}/:id/delete`, async (req, res) => {
    const { t } = settings.locale;
    const { id } = await ownAddress(req, res);
    const { lists, givers } = await giftsSentTo(res, id);
    await deleteAddress(db, requiredCustomer(res).id, id);
    const names = lists
      .filter(({ shareToken }) => shareToken)
      .map(({ name }) => name || t('Wish list'))
      .join(', ');
    if (names) {
      notify(
        res,
        'info',
        t('Choose a new gift address for these lists: {names}. Until then, gifts go to whoever buys them.', {
          names,
        }),
      );
    }
    notifyOfGivers(settings.locale, res, givers);
    done(res, t('The address is deleted.'));
  });

  return router;
}
