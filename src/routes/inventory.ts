import { Router } from 'express';
import { z } from 'zod';
import { OPTION_WITHDRAWN } from '../domain/catalog/options.js';
import { productPath } from '../domain/catalog/paths.js';
import { MAX_NAME_LENGTH } from '../domain/customers/customer.js';
import { withQuery } from '../platform/urls.js';
import { findPublishedProduct } from '../repositories/catalog/product-pages.js';
import { insertAlert } from '../repositories/inventory/stock-alerts.js';
import { productMeantBy } from '../services/catalog/withdrawn-products.js';
import type { Services } from '../services/services.js';
import { createThrottle } from '../services/system/throttle.js';
import { currentCustomer } from '../web/auth/customer.js';
import { networkOf, tooManyAttempts } from '../web/auth/throttling.js';
import * as fields from '../web/forms/fields.js';
import { type Form, REJECTED, readForm, withError } from '../web/forms/form.js';
import { found } from '../web/rendering/http-error.js';
import { notify } from '../web/rendering/notices.js';

const schema = z.object({
  variant: fields.id(),
  name: fields.text({ max: MAX_NAME_LENGTH, required: true }),
  email: fields.email(),
});

export function alertsRouter({ config, db, settings }: Pick<Services, 'config' | 'db' | 'settings'>): Router {
  const fromNetwork = createThrottle(db, { name: 'alerts-network', attempts: 300, perSeconds: 3600 });
  const forAddress = createThrottle(db, { name: 'alerts-address', attempts: 20, perSeconds: 86_400 });
  const router = Router();

  router.post('/products/:slug/alert', async (req, res) => {
    // The product may have been renamed since its page was drawn.
    const { slug } = found(await productMeantBy(db, req.params.slug));
    const product = found(await findPublishedProduct(db, slug));
    const show = (form: Form): void => res.render('alerts/page', { product, form });
    const read = readForm(schema, req.body);
    res.status(REJECTED);
    if (!read.ok) return show(read.form);
    const { variant, name, email } = read.data;
    if (!product.variants.some(({ id }) => id === variant)) {
      return show(withError(read.form, 'form', OPTION_WITHDRAWN));
    }
    const wait = await tooManyAttempts(res, [fromNetwork, networkOf(req)], [forAddress, email]);
    if (wait) return show(withError(read.form, 'form', wait));

    const { t } = settings.locale;
    const customer = currentCustomer(res);
    const customerId = customer?.email === email ? customer.id : null;
    const promise = config.smtpUrl
      ? t('We will write to {email} once, when it is back in stock.', { email })
      : t('We have noted your interest. This shop cannot send e-mail yet, so please look again later.');
    const reply = (await insertAlert(db, { variantId: variant, customerId, name, email }))
      ? promise
      : t('Good news: it is in stock now.');
    notify(res, 'success', reply);
    res.redirect(303, withQuery(productPath(product), { variant }));
  });

  return router;
}
