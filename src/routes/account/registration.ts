import { Router } from 'express';
import { z } from 'zod';
import { MAX_NAME_LENGTH } from '../../domain/customers/customer.js';
import { hashToken } from '../../platform/tokens.js';
import { message } from '../../platform/translation.js';
import { withQuery } from '../../platform/urls.js';
import { findToken } from '../../repositories/customers/tokens.js';
import { confirmEmail } from '../../services/customers/email.js';
import { accountLimits } from '../../services/customers/limits.js';
import { register } from '../../services/customers/registration.js';
import { mailOutlook } from '../../services/mail/trouble.js';
import type { Services } from '../../services/services.js';
import { currentCustomer } from '../../web/auth/customer.js';
import { networkOf, tooManyAttempts } from '../../web/auth/throttling.js';
import * as fields from '../../web/forms/fields.js';
import { formOf, REJECTED, readForm, withError } from '../../web/forms/form.js';
import { queryText } from '../../web/forms/request.js';
import { HttpError } from '../../web/rendering/http-error.js';
import { notify } from '../../web/rendering/notices.js';
import { nextPath } from './session.js';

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
    const wait = await tooManyAttempts(
      res,
      [limits.networkMail, networkOf(req)],
      [limits.mail, read.data.email],
    );
    if (wait) return res.render('account/register', { form: withError(read.form, 'form', wait), next });
    await register(services, read.data, next);
    // Signing a new customer in at once would show, by contrast, which addresses are not new.
    if (config.smtpUrl) return res.redirect(303, withQuery('/account/check-mail', { next }));
    notify(res, 'success', settings.locale.t('Thank you. Sign in to continue.'));
    res.redirect(303, withQuery('/account/sign-in', { next }));
  });

  router.get('/account/check-mail', async (req, res) => {
    const isMailDelayed = (await mailOutlook(services)) === 'delayed';
    res.render('account/check-mail', { next: nextPath(req), isMailDelayed });
  });

  router.get('/account/confirm', async (req, res) => {
    const owner = await findToken(db, 'confirm', hashToken(queryText(req, 'token')));
    if (!owner) return res.status(410).render('account/spent-link');
    res.render('account/confirm', {
      email: owner.email,
      token: queryText(req, 'token'),
      next: nextPath(req),
    });
  });

  // This does not sign in: the password may have been chosen by a stranger who registered the reader's address.
  router.post('/account/confirm', async (req, res) => {
    const outcome = await confirmEmail(services, String(req.body.token));
    if (!outcome.ok && outcome.code === 'link-spent') return res.status(410).render('account/spent-link');
    if (!outcome.ok) throw new HttpError(409, message('This e-mail address already has an account.'));
    notify(res, 'success', settings.locale.t('Your e-mail address is confirmed.'));
    res.redirect(303, withQuery('/account/sign-in', { next: nextPath(req) }));
  });

  return router;
}
