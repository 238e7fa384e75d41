import { type Response, Router } from 'express';
import { z } from 'zod';
import { findTwoStep } from '../../../repositories/staff/two-step.js';
import type { Services } from '../../../services/services.js';
import { changeStaff, setPassword } from '../../../services/staff/accounts.js';
import { endSession } from '../../../web/auth/sessions.js';
import { currentStaff, startStaffSession } from '../../../web/auth/staff.js';
import * as fields from '../../../web/forms/fields.js';
import { type Form, formOf, REJECTED, readForm, withFailure } from '../../../web/forms/form.js';
import { found } from '../../../web/rendering/http-error.js';
import { notify } from '../../../web/rendering/notices.js';
import type { Screen } from '../screen.js';
import { changedPassword, confirmedByPassword } from './password.js';
import { twoStepAdminRouter } from './two-step.js';

const accountSchema = z.object({
  name: fields.text({ max: 100 }),
  email: fields.email(),
  newPassword: changedPassword(),
  currentPassword: fields.password(),
});

function accountAdminRouter(services: Pick<Services, 'db' | 'config'>): Router {
  const { db } = services;
  const router = Router();

  async function show(res: Response, form: Form): Promise<void> {
    const twoStep = await findTwoStep(db, currentStaff(res).id);
    res.render('admin/staff/account', { form, recoveryCodesLeft: twoStep?.recoveryCodesLeft });
  }

  router.get('/account', (_req, res) => show(res, formOf(currentStaff(res))));

  router.post('/account', async (req, res) => {
    const { id, role } = currentStaff(res);
    const read = await confirmedByPassword(services, res, readForm(accountSchema, req.body));
    if (!read.ok) return show(res, read.form);
    const { name, email, newPassword } = read.data;
    const changed = await changeStaff(db, id, { name, email, role });
    if (!changed.ok) return show(res.status(REJECTED), withFailure(read.form, changed));
    if (newPassword)
      await startStaffSession(db.clock, req, found(await setPassword(services, id, newPassword)));
    notify(
      res,
      'success',
      newPassword
        ? 'Changed the password, and signed out every other device.'
        : `Saved the account ${email}.`,
    );
    res.redirect(303, '/admin/account');
  });

  router.post('/sign-out', async (req, res) => {
    await endSession(req);
    notify(res, 'success', 'Signed out.');
    res.redirect(303, '/admin/sign-in');
  });

  return router;
}

export const ownAccountScreen: Screen = {
  paths: ['/account', '/sign-out'],
  permission: 'own-account',
  routers: [accountAdminRouter, twoStepAdminRouter],
};
