import { Router } from 'express';
import { findGivers } from '../../repositories/wishlist/gifts.js';
import { deleteAccount, personalData } from '../../services/customers/personal-data.js';
import type { Services } from '../../services/services.js';
import { requiredCustomer } from '../../web/auth/customer.js';
import { formOf } from '../../web/forms/form.js';
import { notify } from '../../web/rendering/notices.js';
import { notifyOfGivers } from '../wishlist/notices.js';
import { ownLists } from '../wishlist/own-lists.js';
import { readGuardedForm, withCurrentPassword } from './current-password.js';
import { endSignIn } from './session.js';

export function privacyRouter(services: Services): Router {
  const { db, settings } = services;
  const router = Router();

  router.get('/account/privacy', (_req, res) => res.render('account/privacy', { form: formOf() }));

  router.get('/account/privacy/download', async (_req, res) => {
    const data = await personalData(db, requiredCustomer(res));
    res.attachment('my-data.json').send(JSON.stringify(data, null, 2));
  });

  router.post('/account/privacy/delete', async (req, res) => {
    const read = await readGuardedForm(services, res, withCurrentPassword);
    if (!read.ok) return res.render('account/privacy', { form: read.form });
    const listIds = (await ownLists(db, req, res)).map(({ id }) => id);
    const givers = await findGivers(db, listIds);
    await deleteAccount(db, requiredCustomer(res));
    await endSignIn(res);
    notify(res, 'success', settings.locale.t('Your account is deleted.'));
    notifyOfGivers(settings.locale, res, givers);
    res.redirect(303, '/');
  });

  return router;
}
