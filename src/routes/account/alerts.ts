import { Router } from 'express';
import { deleteAlertOf, listAlertsOf } from '../../repositories/inventory/stock-alerts.js';
import type { Services } from '../../services/services.js';
import { requiredCustomer } from '../../web/auth/customer.js';
import { idParam } from '../../web/forms/request.js';
import { notFound } from '../../web/rendering/http-error.js';
import { notify } from '../../web/rendering/notices.js';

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
