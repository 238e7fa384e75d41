import { type Request, type Response, Router } from 'express';
import { z } from 'zod';
import { localPath } from '../../domain/paths.js';
import { homePath, mayOpen, type Staff } from '../../domain/staff.js';
import { hasOwner, noteSignIn } from '../../repositories/staff.js';
import type { Services } from '../../services/index.js';
import { createFirstAdmin, isSetupOpen } from '../../services/staff/first-admin.js';
import { checkStaffPassword } from '../../services/staff/sign-in.js';
import * as fields from '../../web/fields.js';
import { requireToken } from '../../web/forgery.js';
import { type Form, formOf, REJECTED, readForm, withError } from '../../web/form.js';
import { HttpError } from '../../web/http-error.js';
import { queryText, readFormBody } from '../../web/input.js';
import { startStaffSession } from '../../web/staff.js';

const signInSchema = z.object({ email: fields.email(), password: fields.password() });
const setupSchema = z.object({
  name: fields.text({ max: 100 }),
  email: fields.email(),
  password: fields.newPassword(),
});

function spentLink(): HttpError {
  return new HttpError(403, {
    text: 'This link has been used or has expired. While the shop has no admin, each start prints a new one.',
  });
}

/** The only admin pages that a stranger can open. */
export function signInRouter(services: Pick<Services, 'db' | 'config'>): Router {
  const { db } = services;
  const router = Router();
  router.use(['/sign-in', '/setup'], readFormBody({ bytes: 20_000, fields: 20 }), requireToken);

  async function enter(req: Request, res: Response, staff: Staff): Promise<void> {
    await noteSignIn(db, staff.id);
    await startStaffSession(req, staff);
    const next = localPath(req.body.next);
    res.redirect(303, next?.startsWith('/admin/') && mayOpen(staff, next) ? next : homePath(staff));
  }

  async function showSignIn(res: Response, form: Form): Promise<void> {
    res.render('admin/staff/sign-in', { form, hasOwner: await hasOwner(db) });
  }

  router.get('/sign-in', (req, res) => showSignIn(res, formOf({ next: queryText(req, 'next') })));

  router.post('/sign-in', async (req, res) => {
    const read = readForm(signInSchema, req.body);
    if (!read.ok) return showSignIn(res.status(REJECTED), read.form);
    const staff = await checkStaffPassword(services, { ...read.data, ip: req.ip ?? '' });
    if (!('refused' in staff)) return enter(req, res, staff);
    const text =
      staff.refused === 'wrong'
        ? 'The e-mail address or the password is wrong.'
        : `Too many attempts. Try again in ${Math.ceil(staff.seconds / 60)} min.`;
    await showSignIn(
      res.status(staff.refused === 'wrong' ? REJECTED : 429),
      withError(read.form, 'form', { text }),
    );
  });

  router.get('/setup', async (req, res) => {
    const token = queryText(req, 'token');
    if (!(await isSetupOpen(db, token))) throw spentLink();
    res.render('admin/staff/setup', { form: formOf({ token }) });
  });

  router.post('/setup', async (req, res) => {
    const token = String(req.body.token);
    if (!(await isSetupOpen(db, token))) throw spentLink();
    const read = readForm(setupSchema, req.body);
    if (!read.ok) return res.status(REJECTED).render('admin/staff/setup', { form: read.form });
    const staff = await createFirstAdmin(services, token, read.data);
    if (!staff) throw spentLink();
    await enter(req, res, staff);
  });

  return router;
}
