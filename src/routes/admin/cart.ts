import { type Response, Router } from 'express';
import { z } from 'zod';
import { cartSettings } from '../../domain/cart.js';
import { countCarts, deleteCartsOlderThan } from '../../repositories/cart.js';
import { saveSettings } from '../../repositories/settings/settings.js';
import type { Services } from '../../services/services.js';
import * as fields from '../../web/forms/fields.js';
import { type Form, formOf, REJECTED, readForm } from '../../web/forms/form.js';
import { notify } from '../../web/rendering/notices.js';
import type { Screen } from './screen.js';

const MAX_DAYS = 3650;
const ageSchema = z.object({ days: fields.wholeNumber({ min: 0, max: MAX_DAYS }) });
const keepSchema = z.object({ keepDays: fields.wholeNumber({ min: 1, max: MAX_DAYS }) });

function cartsAdminRouter({ db, settings }: Pick<Services, 'db' | 'settings'>): Router {
  const router = Router();

  async function show(
    res: Response,
    asked: object,
    keepForm: Form = formOf(settings.read(cartSettings)),
  ): Promise<void> {
    const age = readForm(ageSchema, { days: '30', ...asked });
    const counts = age.ok ? { ...age.data, ...(await countCarts(db, age.data.days)) } : undefined;
    res.render('admin/carts', { counts, ageForm: age.form, keepForm });
  }

  router.get('/carts', (req, res) => show(res, req.query));

  router.post('/carts/delete', async (req, res) => {
    const age = readForm(ageSchema, req.body);
    if (!age.ok) return show(res.status(REJECTED), { days: '', ...req.body });
    const deleted = await deleteCartsOlderThan(db, age.data.days);
    notify(
      res,
      'success',
      `Deleted ${deleted} ${deleted === 1 ? 'cart' : 'carts'} older than ${age.data.days} days.`,
    );
    res.redirect(303, '/admin/carts');
  });

  router.post('/carts', async (req, res) => {
    const keep = readForm(keepSchema, req.body);
    if (!keep.ok) return show(res.status(REJECTED), {}, keep.form);
    await saveSettings(db, cartSettings, keep.data);
    notify(res, 'success', `Carts are now kept for ${keep.data.keepDays} days.`);
    res.redirect(303, '/admin/carts');
  });

  return router;
}

export const cartsScreen: Screen = {
  paths: ['/carts'],
  permission: 'customers',
  menu: { group: 'Sales', label: 'Carts' },
  routers: [cartsAdminRouter],
};
