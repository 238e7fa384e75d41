import { Router } from 'express';
import { z } from 'zod';
import { authenticate } from '../../services/customers/passwords.js';
import type { Services } from '../../services/services.js';
import { currentCustomer } from '../../web/auth/customer.js';
import { networkOf, withGuessFailure } from '../../web/auth/throttling.js';
import * as fields from '../../web/forms/fields.js';
import { type Form, formOf, REJECTED, readForm } from '../../web/forms/form.js';
import { notify } from '../../web/rendering/notices.js';
import { beginSignIn, endSignIn, nextPath } from './session.js';

const schema = z.object({ email: fields.email(), password: fields.password() });

export function signInRouter(services: Services): Router {
  const { settings } = services;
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
    const checked = await authenticate(services, { ...read.data, network: networkOf(req) }, next);
    if (!checked.ok) return show(withGuessFailure(res, read.form, 'form', checked));
    await beginSignIn(services, res, { id: checked.value.id, key: checked.value.signInKey });
    res.redirect(303, next ?? '/account');
  });

  router.post('/account/sign-out', async (_req, res) => {
    await endSignIn(res);
    notify(res, 'success', settings.locale.t('You are signed out.'));
    res.redirect(303, '/');
  });

  return router;
}
