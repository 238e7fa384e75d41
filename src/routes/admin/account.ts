import { Router } from 'express';
import type { Services } from '../../services/index.js';
import { endSession } from '../../web/sessions.js';

export function accountAdminRouter(_services: Services): Router {
  const router = Router();
  router.post('/sign-out', async (req, res) => {
    await endSession(req);
    res.redirect(303, '/admin/sign-in');
  });
  return router;
}
