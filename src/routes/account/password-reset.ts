import { Router } from 'express';
import { z } from 'zod';
import { hashToken } from '../../platform/tokens.js';
import { withQuery } from '../../platform/urls.js';
import { findToken } from '../../repositories/customers/tokens.js';
import { queueJob } from '../../repositories/system/jobs.js';
import { accountLimits } from '../../services/customers/limits.js';
import { OFFER_RESET, resetPassword } from '../../services/customers/passwords.js';
import type { Services } from '../../services/services.js';
import { networkOf, tooManyAttempts } from '../../web/auth/throttling.js';
import * as fields from '../../web/forms/fields.js';
import { formOf, REJECTED, readForm, withError } from '../../web/forms/form.js';
import { queryText } from '../../web/forms/request.js';
import { notify } from '../../web/rendering/notices.js';
import { notifyOfMailDelay } from './mail-delay.js';
import { beginSignIn, nextPath } from './session.js';

const requestSchema = z.object({ email: fields.email() });
const resetSchema = z.object({ password: fields.newPassword() });

export function passwordResetRouter(services: Services): Router {
  const { db, config, settings } = services;
  const limits = accountLimits(db);
  const router = Router();

  router.get('/account/forgot-password', (req, res) => {
    res.render('account/forgot-password', { form: formOf(), next: nextPath(req) });
  });

  router.post('/account/forgot-password', async (req, res) => {
    const next = nextPath(req);
    const read = readForm(requestSchema, req.body);
    if (!read.ok) return res.status(REJECTED).render('account/forgot-password', { form: read.form, next });
    const { email } = read.data;
    const wait = await tooManyAttempts(res, [limits.networkMail, networkOf(req)], [limits.mail, email]);
    if (wait)
      return res.render('account/forgot-password', { form: withError(read.form, 'form', wait), next });
    const { t } = settings.locale;
    const reply = config.smtpUrl
      ? t('If that address has an account, we are sending it a link for choosing a new password.')
      : t('This shop cannot send e-mail yet. If that address has an account, ask the shop for your link.');
    notify(res, 'info', reply);
    await notifyOfMailDelay(services, res);
    await queueJob(db, OFFER_RESET, { email, next });
    res.redirect(303, withQuery('/account/sign-in', { next }));
  });

  router.get('/account/reset-password', async (req, res) => {
    const token = queryText(req, 'token');
    const owner = await findToken(db, 'reset', hashToken(token));
    if (!owner) return res.status(410).render('account/spent-link');
    res.render('account/reset-password', { form: formOf(), email: owner.email, token, next: nextPath(req) });
  });

  router.post('/account/reset-password', async (req, res) => {
    const [token, next] = [String(req.body.token), nextPath(req)];
    const owner = await findToken(db, 'reset', hashToken(token));
    if (!owner) return res.status(410).render('account/spent-link');
    const { email } = owner;
    const read = readForm(resetSchema, req.body);
    if (!read.ok)
      return res.status(REJECTED).render('account/reset-password', { form: read.form, email, token, next });
    const signIn = await resetPassword(services, token, read.data.password);
    if (!signIn) return res.status(410).render('account/spent-link');
    await limits.passwords.forget(email);
    await beginSignIn(services, res, signIn);
    notify(res, 'success', settings.locale.t('Your password is changed. Other devices are signed out.'));
    res.redirect(303, next ?? '/account');
  });

  return router;
}
