import { type RequestHandler, Router } from 'express';
import { z } from 'zod';
import { demoSettings } from '../../domain/demo.js';
import { listDemoProducts } from '../../repositories/demo/catalog.js';
import { removeDemo } from '../../services/demo/remove.js';
import type { Services } from '../../services/services.js';
import { checkbox } from '../../web/forms/fields.js';
import { formOf } from '../../web/forms/form.js';
import { notify } from '../../web/rendering/notices.js';
import type { Screen } from './screen.js';

const removal = z.object({ editedToo: checkbox() });

function demoAdminRouter(services: Pick<Services, 'db' | 'settings'>): Router {
  const { db, settings } = services;
  const router = Router();

  const whileActive: RequestHandler = (_req, res, next) => {
    if (settings.read(demoSettings).active) return next();
    notify(res, 'info', 'There is no demo in this shop.');
    res.redirect(303, '/admin');
  };

  router.get('/demo', whileActive, async (_req, res) => {
    const products = await listDemoProducts(db);
    const edited = products.filter((product) => product.edited);
    res.render('admin/demo', { form: formOf(), untouched: products.length - edited.length, edited });
  });

  router.post('/demo', whileActive, async (req, res) => {
    await removeDemo(services, removal.parse(req.body ?? {}));
    notify(res, 'success', 'Removed the demo.');
    res.redirect(303, '/admin');
  });

  return router;
}

export const demoScreen: Screen = {
  paths: ['/demo'],
  permission: 'settings',
  routers: [demoAdminRouter],
};
