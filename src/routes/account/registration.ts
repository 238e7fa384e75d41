import { Router } from 'express';
import { z } from 'zod';
import { MAX_NAME_LENGTH } from '../../domain/customer.js';
import { withQuery } from '../../domain/paths.js';
import { message } from '../../domain/translation.js';
import { findToken } from '../../repositories/accounts/tokens.js';
import { confirmEmail } from '../../services/accounts/email.js';
import { accountLimits } from '../../services/accounts/limits.js';
import { register } from '../../services/accounts/registration.js';
import type { Services } from '../../services/index.js';
import { hashToken } from '../../services/tokens.js';
import { networkOf, tooManyAttempts } from '../../web/attempts.js';
import { currentCustomer } from '../../web/customer.js';
import * as fields from '../../web/fields.js';
import { formOf, REJECTED, readForm, withError } from '../../web/form.js';
import { HttpError } from '../../web/http-error.js';
import { queryText } from '../../web/input.js';
import { notify } from '../../web/notices.js';
import { nextPath } from '../../web/sign-in.js';

const schema = z.object({
  name: fields.text({ max: MAX_NAME_LENGTH, required: true }),
  email: fields.email(),
  password: fields.newPassword(),
  marketingOptIn: fields.checkbox(),
});

export function registrationRouter(services: Services): Router {
  const { db, config, settings } = services;
  const limits = accountLimits(db);
  const router = Router();

  router.get('/account/register', (req, res) => {
    const next = nextPath(req);
    if (currentCustomer(res)) return res.redirect(303, next ?? '/account');
    res.render('account/register', { form: formOf(), next });
  });

  router.post('/account/register', async (req, res) => {
    const next = nextPath(req);
    const read = readForm(schema, req.body);
    if (!read.ok) return res.status(REJECTED).render('account/register', { form: read.form, next });
    const wait = await tooManyAttempts(res, [limits.network, networkOf(req)], [limits.mail, read.data.email]);
    if (wait) return res.render('account/register', { form: withError(read.form, 'form', wait), next });
    await register(services, read.data, next);
    // Signing a new customer in at once would show, by contrast, which addresses are not new.
    if (config.smtpUrl) return res.redirect(303, withQuery('/account/check-mail', { next }));
    notify(res, 'success', settings.locale.t('Thank you. Sign in to continue.'));
    res.redirect(303, withQuery('/account/sign-in', { next }));
  });

  router.get('/account/check-mail', (req, res) => res.render('account/check-mail', { next: nextPath(req) }));

  router.get('/account/confirm', async (req, res) => {
    const holder = await findToken(db, 'confirm', hashToken(queryText(req, 'token')));
    if (!holder) return res.status(410).render('account/spent-link');
    res.render('account/confirm', {
      email: holder.email,
      token: queryText(req, 'token'),
      next: nextPath(req),
    });
  });

  // This does not sign in: the password may have been chosen by a stranger who registered the reader's address.
  router.post('/account/confirm', async (req, res) => {
    const outcome = await confirmEmail(services, String(req.body.token));
    if (outcome === 'expired') return res.status(410).render('account/spent-link');
    if (outcome === 'taken') throw new HttpError(409, message('This e-mail address already has an account.'));
    notify(res, 'success', settings.locale.t('Your e-mail address is confirmed.'));
    res.redirect(303, withQuery('/account/sign-in', { next: nextPath(req) }));
  });

  return router;
}
