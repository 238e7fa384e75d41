import { type Response, Router } from 'express';
import { z } from 'zod';
import { MAX_NAME_LENGTH } from '../../domain/customers/customer.js';
import { setMarketingOptIn, setName } from '../../repositories/customers/customers.js';
import { changeEmail } from '../../services/customers/email.js';
import { accountLimits } from '../../services/customers/limits.js';
import { changePassword } from '../../services/customers/passwords.js';
import type { Services } from '../../services/services.js';
import { requiredCustomer } from '../../web/auth/customer.js';
import { tooManyAttempts } from '../../web/auth/throttling.js';
import * as fields from '../../web/forms/fields.js';
import { type Form, formOf, REJECTED, withError, withFailure } from '../../web/forms/form.js';
import { notify } from '../../web/rendering/notices.js';
import { readGuardedForm, withCurrentPassword } from './current-password.js';
import { notifyOfMailDelay } from './mail-delay.js';
import { beginSignIn } from './session.js';

const detailsSchema = withCurrentPassword.extend({
  name: fields.text({ max: MAX_NAME_LENGTH, required: true }),
  email: fields.email(),
});
const passwordSchema = withCurrentPassword.extend({ password: fields.newPassword() });
const marketingSchema = z.object({ marketingOptIn: fields.checkbox() });

function show(res: Response, rejected: { detailsForm?: Form; passwordForm?: Form } = {}): void {
  const saved = formOf(requiredCustomer(res));
  res.render('account/details', {
    detailsForm: saved,
    marketingForm: saved,
    passwordForm: formOf(),
    ...rejected,
  });
}

export function detailsRouter(services: Services): Router {
  const { db, settings } = services;
  const limits = accountLimits(db);
  const router = Router();

  router.get('/account/details', (_req, res) => show(res));

  router.post('/account/details', async (_req, res) => {
    const { t } = settings.locale;
    const customer = requiredCustomer(res);
    const read = await readGuardedForm(services, res, detailsSchema);
    if (!read.ok) return show(res, { detailsForm: read.form });
    const { name, email } = read.data;
    if (email !== customer.email) {
      const wait = await tooManyAttempts(res, [limits.mail, String(customer.id)], [limits.mail, email]);
      if (wait) return show(res, { detailsForm: withError(read.form, 'email', wait) });
      const outcome = await changeEmail(services, customer, email);
      if (!outcome.ok) return show(res.status(REJECTED), { detailsForm: withFailure(read.form, outcome) });
      if (outcome.value.linkSent) {
        notify(
          res,
          'info',
          t('Your address changes once you open the link that we are sending to {email}.', { email }),
        );
        await notifyOfMailDelay(services, res);
      }
    }
    await setName(db, customer.id, name);
    notify(res, 'success', t('Your details are saved.'));
    res.redirect(303, '/account/details');
  });

  router.post('/account/details/password', async (_req, res) => {
    const read = await readGuardedForm(services, res, passwordSchema);
    if (!read.ok) return show(res, { passwordForm: read.form });
    await beginSignIn(
      services,
      res,
      await changePassword(services, requiredCustomer(res), read.data.password),
    );
    notify(res, 'success', settings.locale.t('Your password is changed. Other devices are signed out.'));
    res.redirect(303, '/account/details');
  });

  // No password is asked for, as leaving must be as easy as joining.
  router.post('/account/details/marketing', async (req, res) => {
    await setMarketingOptIn(db, requiredCustomer(res).email, marketingSchema.parse(req.body).marketingOptIn);
    notify(res, 'success', settings.locale.t('Your choice is saved.'));
    res.redirect(303, '/account/details');
  });

  return router;
}
