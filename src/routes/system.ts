import { Router } from 'express';
import type { Services } from '../services/services.js';

export function healthRouter({ revisions, log }: Pick<Services, 'revisions' | 'log'>): Router {
  const router = Router();

  router.get('/healthz', (_req, res) => {
    res.set('Cache-Control', 'no-store').json({ status: 'ok' });
  });

  router.get('/readyz', async (_req, res) => {
    res.set('Cache-Control', 'no-store');
    try {
      await revisions.refresh();
      res.json({ status: 'ok' });
    } catch (err) {
      log.warn({ err }, 'not ready');
      res.status(503).json({ status: 'database unavailable' });
    }
  });

  return router;
}
