import { Router } from 'express';
import { z } from 'zod';
import { MAX_NAME_LENGTH } from '../domain/customer.js';
import { productPath, withQuery } from '../domain/paths.js';
import { message } from '../domain/translation.js';
import { findPublishedProduct } from '../repositories/product-pages.js';
import { insertAlert } from '../repositories/stock-alerts.js';
import type { Services } from '../services/index.js';
import { createThrottle } from '../services/throttle.js';
import { networkOf, tooManyAttempts } from '../web/attempts.js';
import { currentCustomer } from '../web/customer.js';
import * as fields from '../web/fields.js';
import { type Form, REJECTED, readForm, withError } from '../web/form.js';
import { found } from '../web/http-error.js';
import { notify } from '../web/notices.js';

const schema = z.object({
  variant: fields.id(),
  name: fields.text({ max: MAX_NAME_LENGTH, required: true }),
  email: fields.email(),
});

export function alertsRouter({ db, settings }: Pick<Services, 'db' | 'settings'>): Router {
  const fromNetwork = createThrottle(db, { name: 'alerts-network', attempts: 30, perSeconds: 3600 });
  const forAddress = createThrottle(db, { name: 'alerts-address', attempts: 20, perSeconds: 86_400 });
  const router = Router();

  router.post('/products/:slug/alert', async (req, res) => {
    const product = found(await findPublishedProduct(db, req.params.slug));
    const show = (form: Form): void => res.render('alerts/page', { product, form });
    const read = readForm(schema, req.body);
    res.status(REJECTED);
    if (!read.ok) return show(read.form);
    const { variant, name, email } = read.data;
    if (!product.variants.some(({ id }) => id === variant)) {
      return show(withError(read.form, 'form', message('That option is no longer offered.')));
    }
    const wait = await tooManyAttempts(res, [fromNetwork, networkOf(req)], [forAddress, email]);
    if (wait) return show(withError(read.form, 'form', wait));

    const { t } = settings.locale;
    const customer = currentCustomer(res);
    const customerId = customer?.email === email ? customer.id : null;
    const reply = (await insertAlert(db, { variantId: variant, customerId, name, email }))
      ? t('We will write to {email} once, when it is back in stock.', { email })
      : t('Good news: it is in stock now.');
    notify(res, 'success', reply);
    res.redirect(303, withQuery(productPath(product), { variant }));
  });

  return router;
}
