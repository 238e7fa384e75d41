import { Router } from 'express';
import { listActivity } from '../../../repositories/staff/activity.js';
import type { Services } from '../../../services/services.js';
import { parseId, queryText } from '../../../web/forms/request.js';
import type { Screen } from '../screen.js';

const PAGE_SIZE = 100;

function activityAdminRouter({ db }: Pick<Services, 'db'>): Router {
  const router = Router();
  router.get('/activity', async (req, res) => {
    const q = queryText(req, 'q');
    const found = await listActivity(db, {
      q,
      beforeId: parseId(queryText(req, 'before')),
      limit: PAGE_SIZE + 1,
    });
    res.render('admin/staff/activity', {
      q,
      entries: found.slice(0, PAGE_SIZE),
      hasOlder: found.length > PAGE_SIZE,
    });
  });
  return router;
}

export const activityScreen: Screen = {
  paths: ['/activity'],
  permission: 'staff',
  menu: { group: 'Records', label: 'Activity' },
  routers: [activityAdminRouter],
};
