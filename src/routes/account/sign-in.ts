import { Router } from 'express';
import { z } from 'zod';
import { message } from '../../platform/translation.js';
import { accountLimits } from '../../services/customers/limits.js';
import { mailLink } from '../../services/customers/links.js';
import { authenticate } from '../../services/customers/passwords.js';
import type { Services } from '../../services/services.js';
import { currentCustomer } from '../../web/auth/customer.js';
import { networkOf, tooManyAttempts } from '../../web/auth/throttling.js';
import * as fields from '../../web/forms/fields.js';
import { type Form, formOf, REJECTED, readForm, withError } from '../../web/forms/form.js';
import { notify } from '../../web/rendering/notices.js';
import { beginSignIn, endSignIn, nextPath } from './session.js';

const schema = z.object({ email: fields.email(), password: fields.password() });

export function signInRouter(services: Services): Router {
  const { db, config, settings } = services;
  const limits = accountLimits(db);
  // One reason for both, or registering an address and then signing in would show whether it was new.
  const refusal = config.smtpUrl
    ? message(
        'The e-mail address or password is not right, or you have yet to open the link that we sent you.',
      )
    : message('The e-mail address or password is not right.');
  const router = Router();

  router.get('/account/sign-in', (req, res) => {
    const next = nextPath(req);
    if (currentCustomer(res)) return res.redirect(303, next ?? '/account');
    res.render('account/sign-in', { form: formOf(), next });
  });

  router.post('/account/sign-in', async (req, res) => {
    const next = nextPath(req);
    const show = (form: Form): void => res.render('account/sign-in', { form, next });
    const read = readForm(schema, req.body);
    res.status(REJECTED);
    if (!read.ok) return show(read.form);
    const { email, password } = read.data;
    const wait = await tooManyAttempts(res, [limits.network, networkOf(req)], [limits.passwords, email]);
    if (wait) return show(withError(read.form, 'form', wait));
    const customer = await authenticate(services, email, password);
    if (!customer) return show(withError(read.form, 'form', refusal));
    if (config.smtpUrl && !customer.confirmed) {
      // Counted apart from the other mail to this address, whose limit a stranger can watch.
      if ((await limits.mail.attempt(`again ${email}`)) === 0) {
        await db.transaction((tx) =>
          mailLink(services, tx, 'confirm', { customerId: customer.id, email, next }),
        );
      }
      return show(withError(read.form, 'form', refusal));
    }
    await limits.passwords.forget(email);
    await beginSignIn(services, res, { id: customer.id, key: customer.signInKey });
    res.redirect(303, next ?? '/account');
  });

  router.post('/account/sign-out', async (_req, res) => {
    await endSignIn(res);
    notify(res, 'success', settings.locale.t('You are signed out.'));
    res.redirect(303, '/');
  });

  return router;
}
