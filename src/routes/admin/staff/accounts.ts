import { type Request, type Response, Router } from 'express';
import { z } from 'zod';
import { STAFF_ROLES, type Staff } from '../../../domain/staff.js';
import { findStaff, listStaff } from '../../../repositories/staff/accounts.js';
import { clearTwoStep } from '../../../repositories/staff/two-step.js';
import type { Services } from '../../../services/services.js';
import { changeStaff, createStaff, removeStaff, setPassword } from '../../../services/staff/accounts.js';
import { currentStaff } from '../../../web/auth/staff.js';
import * as fields from '../../../web/forms/fields.js';
import { type Form, formOf, REJECTED, readForm, withFailure } from '../../../web/forms/form.js';
import { idParam } from '../../../web/forms/request.js';
import { found, HttpError } from '../../../web/rendering/http-error.js';
import { notify } from '../../../web/rendering/notices.js';
import type { Screen } from '../screen.js';
import { changedPassword } from './password.js';

const detailsSchema = z.object({
  name: fields.text({ max: 100 }),
  email: fields.email(),
  role: fields.choice(STAFF_ROLES),
});
const newSchema = detailsSchema.extend({ password: fields.newPassword() });
const editSchema = detailsSchema.extend({ password: changedPassword(), turnOffTwoStep: fields.checkbox() });

function show(res: Response, form: Form, person?: Staff): void {
  res.render('admin/staff/edit', { form, person });
}

function confirm(res: Response, { id, email }: Staff, refusal?: string): void {
  res.render('admin/confirm', {
    title: `Delete the account ${email}?`,
    consequence: 'They are signed out at once. What they did stays in the activity log.',
    refusal,
    back: `/admin/staff/${id}`,
  });
}

function staffAdminRouter(services: Pick<Services, 'db' | 'config'>): Router {
  const { db } = services;
  const router = Router();

  /** One's own account changes only on the page that asks for its password. */
  async function colleague(req: Request, res: Response): Promise<Staff> {
    const person = found(await findStaff(db, idParam(req)));
    if (person.id !== currentStaff(res).id) return person;
    throw new HttpError(403, {
      text: 'Change your own details under “Your account”. Only another owner can delete it or change its role.',
    });
  }

  router.get('/staff', async (_req, res) => res.render('admin/staff/list', { people: await listStaff(db) }));
  router.get('/staff/new', (_req, res) => show(res, formOf({ role: 'supplier' })));

  router.post('/staff/new', async (req, res) => {
    const read = readForm(newSchema, req.body);
    if (!read.ok) return show(res.status(REJECTED), read.form);
    const created = await createStaff(services, read.data);
    if (!created.ok) return show(res.status(REJECTED), withFailure(read.form, created));
    notify(res, 'success', `Created the ${created.value.role} account ${created.value.email}.`);
    res.redirect(303, '/admin/staff');
  });

  router.get('/staff/:id', async (req, res) => {
    const person = await colleague(req, res);
    show(res, formOf(person), person);
  });

  router.post('/staff/:id', async (req, res) => {
    const person = await colleague(req, res);
    const read = readForm(editSchema, req.body);
    if (!read.ok) return show(res.status(REJECTED), read.form, person);
    const { password, turnOffTwoStep, ...details } = read.data;
    const changed = await changeStaff(db, person.id, details);
    if (!changed.ok) return show(res.status(REJECTED), withFailure(read.form, changed), person);
    if (password) await setPassword(services, person.id, password);
    if (turnOffTwoStep) await clearTwoStep(db, person.id);
    const extras = `${password ? ' Set a new password.' : ''}${turnOffTwoStep ? ' Turned off two-step sign-in.' : ''}`;
    notify(res, 'success', `Saved the ${details.role} account ${details.email}.${extras}`);
    res.redirect(303, '/admin/staff');
  });

  router.get('/staff/:id/delete', async (req, res) => confirm(res, await colleague(req, res)));

  router.post('/staff/:id/delete', async (req, res) => {
    const person = await colleague(req, res);
    const removed = await removeStaff(db, person.id);
    if (!removed.ok) return confirm(res.status(REJECTED), person, removed.message.text);
    notify(res, 'success', `Deleted the account ${person.email}.`);
    res.redirect(303, '/admin/staff');
  });

  return router;
}

export const staffScreen: Screen = {
  paths: ['/staff'],
  permission: 'staff',
  menu: { group: 'Set-up', label: 'Staff' },
  routers: [staffAdminRouter],
};
