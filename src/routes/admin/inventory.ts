import { Router } from 'express';
import { countAwaitedVariants, listMostAwaited } from '../../repositories/inventory/stock-alerts.js';
import type { Services } from '../../services/services.js';
import { nearestPage } from '../../web/rendering/nearest-page.js';
import type { Screen } from './screen.js';

const PAGE_SIZE = 50;

function alertsAdminRouter({ db }: Pick<Services, 'db'>): Router {
  const router = Router();

  router.get('/alerts', async (req, res) => {
    const paging = nearestPage(req, PAGE_SIZE, await countAwaitedVariants(db));
    res.render('admin/alerts', { paging, demands: await listMostAwaited(db, paging) });
  });

  return router;
}

export const stockAlertsScreen: Screen = {
  paths: ['/alerts'],
  permission: 'catalog',
  menu: { group: 'Catalogue', label: 'Stock alerts' },
  routers: [alertsAdminRouter],
};
