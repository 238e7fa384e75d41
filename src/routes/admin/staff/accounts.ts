import { type Request, type Response, Router } from 'express';
import { z } from 'zod';
import { ROLES, STAFF_ROLES, type Staff } from '../../../domain/staff.js';
import { findCredentials, findStaff, listStaff } from '../../../repositories/staff/accounts.js';
import { clearTwoStep } from '../../../repositories/staff/two-step.js';
import type { Services } from '../../../services/services.js';
import { changeStaff, createStaff, removeStaff, setPassword } from '../../../services/staff/accounts.js';
import { staffAddress } from '../../../services/staff/addresses.js';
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
  res.render('admin/staff/edit', {
    roleChoices: STAFF_ROLES.map((value) => ({ value, ...ROLES[value] })),
    form,
    person,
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

  async function confirm(res: Response, { id, email }: Staff, refusal?: string): Promise<void> {
    const mail =
      email === (await staffAddress(db, 'supplier'))
        ? ' The supplier’s mail, which holds buyers’ addresses, will go to the shop’s own address or to an owner.'
        : '';
    res.render('admin/confirm', {
      title: `Delete the account ${email}?`,
      consequence: `They are signed out at once. What they did stays in the activity log.${mail}`,
      refusal,
      back: `/admin/staff/${id}`,
    });
  }

  /** Says where mail goes after a change, if the supplier's had gone to this person or some still does. */
  async function mailNews({ email }: Staff, before: string | undefined): Promise<string> {
    const supplier = await staffAddress(db, 'supplier');
    const news =
      before === email || before !== supplier ? ` The supplier’s mail now goes to ${supplier}.` : '';
    const isLeftOver = email === (await staffAddress(db, 'owner')) && !(await isOwner(email));
    return isLeftOver ? `${news} The shop’s own e-mail is still ${email}: change it under Settings.` : news;
  }

  async function isOwner(email: string): Promise<boolean> {
    return (await findCredentials(db, email))?.role === 'owner';
  }

  router.get('/staff', async (_req, res) => {
    res.render('admin/staff/list', {
      people: await listStaff(db),
      roles: ROLES,
      supplierAddress: await staffAddress(db, 'supplier'),
    });
  });
  router.get('/staff/new', (_req, res) => show(res, formOf({ role: 'supplier' })));

  router.post('/staff/new', async (req, res) => {
    const read = readForm(newSchema, req.body);
    if (!read.ok) return show(res.status(REJECTED), read.form);
    const created = await createStaff(services, read.data);
    if (!created.ok) return show(res.status(REJECTED), withFailure(read.form, created));
    notify(
      res,
      'success',
      `Created the ${ROLES[created.value.role].label.toLowerCase()} account ${created.value.email}.`,
    );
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
    const before = await staffAddress(db, 'supplier');
    const changed = await changeStaff(db, person.id, details);
    if (!changed.ok) return show(res.status(REJECTED), withFailure(read.form, changed), person);
    if (password) await setPassword(services, person.id, password);
    if (turnOffTwoStep) await clearTwoStep(db, person.id);
    const extras = `${password ? ' Set a new password.' : ''}${turnOffTwoStep ? ' Turned off two-step sign-in.' : ''}`;
    notify(
      res,
      'success',
      `Saved the ${ROLES[details.role].label.toLowerCase()} account ${details.email}.${extras}${await mailNews(person, before)}`,
    );
    res.redirect(303, '/admin/staff');
  });

  router.get('/staff/:id/delete', async (req, res) => confirm(res, await colleague(req, res)));

  router.post('/staff/:id/delete', async (req, res) => {
    const person = await colleague(req, res);
    const before = await staffAddress(db, 'supplier');
    const removed = await removeStaff(db, person.id);
    if (!removed.ok) return confirm(res.status(REJECTED), person, removed.message.text);
    notify(res, 'success', `Deleted the account ${person.email}.${await mailNews(person, before)}`);
    res.redirect(303, '/admin/staff');
  });

  return router;
}

export const staffScreen: Screen = {
  paths: ['/staff'],
  permission: 'staff',
  menu: { group: 'Set-up', label: 'Staff', keywords: 'roles users' },
  routers: [staffAdminRouter],
};
