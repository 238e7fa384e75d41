import { Router } from 'express';
import { deleteAlertOf, listAlertsOf } from '../../repositories/stock-alerts.js';
import type { Services } from '../../services/index.js';
import { requiredCustomer } from '../../web/customer.js';
import { notFound } from '../../web/http-error.js';
import { idParam } from '../../web/input.js';
import { notify } from '../../web/notices.js';

export function ownAlertsRouter({ db, settings }: Pick<Services, 'db' | 'settings'>): Router {
  const router = Router();

  router.get('/account/alerts', async (_req, res) => {
    res.render('account/alerts', { alerts: await listAlertsOf(db, requiredCustomer(res)) });
  });

  router.post('/account/alerts/:id/delete', async (req, res) => {
    if (!(await deleteAlertOf(db, requiredCustomer(res), idParam(req)))) throw notFound();
    notify(res, 'success', settings.locale.t('The alert is cancelled.'));
    res.redirect(303, '/account/alerts');
  });

  return router;
}
