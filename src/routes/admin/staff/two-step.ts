import { type Response, Router } from 'express';
import { z } from 'zod';
import { clearTwoStep } from '../../../repositories/staff/two-step.js';
import type { Services } from '../../../services/services.js';
import { setupPicture, setupSecret, turnOnTwoStep } from '../../../services/staff/two-step.js';
import { currentStaff, startStaffSession } from '../../../web/auth/staff.js';
import { renderAndKeep } from '../../../web/forms/answer-once.js';
import * as fields from '../../../web/forms/fields.js';
import { type Form, formOf, REJECTED, readForm, withFailure } from '../../../web/forms/form.js';
import { notify } from '../../../web/rendering/notices.js';
import { confirmedByPassword } from './password.js';

const turnOffSchema = z.object({ currentPassword: fields.password() });
const turnOnSchema = turnOffSchema.extend({ code: fields.text({ max: 20, required: true }) });

export function twoStepAdminRouter(services: Pick<Services, 'db' | 'config' | 'settings'>): Router {
  const { db, settings } = services;
  const router = Router();

  function show(res: Response, form: Form): void {
    const secret = setupSecret(form.values.secret);
    const picture = setupPicture(secret, settings.shop.name, currentStaff(res).email);
    res.render('admin/staff/two-step', { form, secret, picture });
  }

  router.get('/account/two-step', (_req, res) => show(res, formOf()));

  router.post('/account/two-step', async (req, res) => {
    if (currentStaff(res).hasTwoStep) return res.redirect(303, '/admin/account');
    const read = await confirmedByPassword(services, res, readForm(turnOnSchema, req.body));
    if (!read.ok) return show(res, read.form);
    const proof = { secret: setupSecret(req.body.secret), code: read.data.code };
    const turnedOn = await turnOnTwoStep(db, currentStaff(res), proof);
    if (!turnedOn.ok) return show(res.status(REJECTED), withFailure(read.form, turnedOn));
    await startStaffSession(db.clock, req, turnedOn.value.staff);
    notify(res, 'success', 'Turned on two-step sign-in.');
    renderAndKeep(res, 'admin/staff/recovery-codes', { codes: turnedOn.value.recoveryCodes });
  });

  router.post('/account/two-step/off', async (req, res) => {
    const read = await confirmedByPassword(services, res, readForm(turnOffSchema, req.body));
    if (!read.ok) return show(res, read.form);
    await clearTwoStep(db, currentStaff(res).id);
    notify(res, 'success', 'Turned off two-step sign-in.');
    res.redirect(303, '/admin/account');
  });

  return router;
}
