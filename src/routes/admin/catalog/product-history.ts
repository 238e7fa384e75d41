import { Router } from 'express';
import { HISTORY_KEPT } from '../../../domain/catalog/edit.js';
import { listHistory } from '../../../repositories/catalog/revisions.js';
import { findEditableProduct } from '../../../repositories/catalog/stored-products.js';
import { restoreProduct } from '../../../services/catalog/edits/restore.js';
import type { Services } from '../../../services/services.js';
import { currentActor } from '../../../web/auth/staff.js';
import { idParam, parseId, queryText } from '../../../web/forms/request.js';
import { found } from '../../../web/rendering/http-error.js';
import { notify } from '../../../web/rendering/notices.js';
import { undoLink } from './announce-edit.js';
import { revisionLines, type WordingServices } from './revision-lines.js';

const PAGE_SIZE = 30;

export function productHistoryRouter(services: WordingServices & Pick<Services, 'db'>): Router {
  const { db } = services;
  const router = Router();

  router.get('/products/:id/history', async (req, res) => {
    const product = found(await findEditableProduct(db, idParam(req)));
    const page = { beforeId: parseId(queryText(req, 'before')), limit: PAGE_SIZE + 1 };
    const entries = await listHistory(db, product.id, page);
    res.render('admin/products/history', {
      product,
      entries: entries.slice(0, PAGE_SIZE).map((entry) => ({
        ...entry,
        lines: revisionLines(services, entry.differences, entry.formerCurrency),
      })),
      hasOlder: entries.length > PAGE_SIZE,
      kept: HISTORY_KEPT,
    });
  });

  router.post('/products/:id/history', async (req, res) => {
    const { id, name } = found(await findEditableProduct(db, idParam(req)));
    const shown = { id, version: parseId(req.body.version) ?? 0 };
    const restored = await restoreProduct(db, shown, parseId(req.body.revision) ?? 0, currentActor(res));
    if (restored.ok) {
      const { editId, reasons } = restored.value;
      if (editId) notify(res, 'success', `Restored an earlier version of “${name}”.`, undoLink(editId));
      else notify(res, 'error', 'Nothing was changed: all that can be restored is as it was then.');
      if (reasons.length > 0) notify(res, 'error', `Left alone: ${reasons.join('; ')}.`);
    } else notify(res, 'error', restored.message.text);
    res.redirect(303, `/admin/products/${id}/history`);
  });

  return router;
}
