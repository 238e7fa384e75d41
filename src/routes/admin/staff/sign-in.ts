import { type Request, type Response, Router } from 'express';
import { z } from 'zod';
import type { Staff } from '../../../domain/staff.js';
import { fromNow } from '../../../platform/clock.js';
import { localPath, withQuery } from '../../../platform/urls.js';
import { findStaff, hasOwner, noteSignIn } from '../../../repositories/staff/accounts.js';
import { addActivity } from '../../../repositories/staff/activity.js';
import type { Services } from '../../../services/services.js';
import { createFirstAdmin, isSetupOpen } from '../../../services/staff/first-admin.js';
import { checkStaffPassword } from '../../../services/staff/sign-in.js';
import { checkSecondStep } from '../../../services/staff/two-step.js';
import { requireToken } from '../../../web/auth/forgery.js';
import { renewSession, saveSession } from '../../../web/auth/sessions.js';
import { startStaffSession } from '../../../web/auth/staff.js';
import { networkOf, withGuessFailure } from '../../../web/auth/throttling.js';
import * as fields from '../../../web/forms/fields.js';
import { type Form, formOf, REJECTED, readForm } from '../../../web/forms/form.js';
import { queryText } from '../../../web/forms/request.js';
import { HttpError } from '../../../web/rendering/http-error.js';
import type { Screen } from '../screen.js';
import { landingPath } from '../screen.js';

const SECOND_STEP_MS = 10 * 60_000;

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
export function signInRouter(services: Pick<Services, 'db' | 'config'>, screens: readonly Screen[]): Router {
  const { db } = services;
  const router = Router();
  router.use(['/sign-in', '/setup'], requireToken);

  async function enter(req: Request, res: Response, staff: Staff): Promise<void> {
    await noteSignIn(db, staff.id);
    await addActivity(db, staff, { path: '/admin/sign-in', summary: 'Signed in.' });
    await startStaffSession(db.clock, req, staff);
    res.redirect(303, landingPath(screens, staff, localPath(req.body.next)));
  }

  async function showSignIn(res: Response, form: Form): Promise<void> {
    res.render('admin/staff/sign-in', { form, hasOwner: await hasOwner(db) });
  }

  router.get('/sign-in', (req, res) => showSignIn(res, formOf({ next: queryText(req, 'next') })));

  router.post('/sign-in', async (req, res) => {
    const read = readForm(signInSchema, req.body);
    if (!read.ok) return showSignIn(res.status(REJECTED), read.form);
    const checked = await checkStaffPassword(services, { ...read.data, ip: networkOf(req) });
    if (!checked.ok) return showSignIn(res, withGuessFailure(res, read.form, 'form', checked));
    const staff = checked.value;
    if (!staff.hasTwoStep) return enter(req, res, staff);
    await renewSession(req);
    req.session.halfwayStaff = {
      id: staff.id,
      stamp: staff.sessionStamp,
      until: fromNow(db.clock, SECOND_STEP_MS).getTime(),
    };
    await saveSession(req);
    res.redirect(303, withQuery('/admin/sign-in/code', { next: localPath(req.body.next) }));
  });

  async function halfwayStaff(req: Request): Promise<Staff | undefined> {
    const held = req.session.halfwayStaff;
    if (!held || held.until < db.clock.now().getTime()) return undefined;
    const staff = await findStaff(db, held.id);
    return staff?.sessionStamp === held.stamp ? staff : undefined;
  }

  router.get('/sign-in/code', async (req, res) => {
    if (!(await halfwayStaff(req))) return res.redirect(303, '/admin/sign-in');
    res.render('admin/staff/code', { form: formOf({ next: queryText(req, 'next') }) });
  });

  router.post('/sign-in/code', async (req, res) => {
    const staff = await halfwayStaff(req);
    if (!staff) return res.redirect(303, '/admin/sign-in');
    const checked = await checkSecondStep(db, staff.id, String(req.body.code));
    if (checked.ok) return enter(req, res, staff);
    const form = formOf({ next: localPath(req.body.next) });
    res.render('admin/staff/code', { form: withGuessFailure(res, form, 'code', checked) });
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
