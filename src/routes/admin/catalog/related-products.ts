import { Router } from 'express';
import { findProductIds, findProductTableRows } from '../../../repositories/catalog/product-table.js';
import { relate, relatedIds, unrelate } from '../../../repositories/catalog/related-products.js';
import { findEditableProduct } from '../../../repositories/catalog/stored-products.js';
import type { Services } from '../../../services/services.js';
import { idParam, queryText } from '../../../web/forms/request.js';
import { found } from '../../../web/rendering/http-error.js';
import { notify } from '../../../web/rendering/notices.js';

const MATCHES_SHOWN = 20;
const MAX_RELATED = 200;

export function relatedAdminRouter({ db }: Pick<Services, 'db'>): Router {
  const router = Router();
  const nameOf = async (id: number): Promise<string> => found((await findProductTableRows(db, [id]))[0]).name;

  router.get('/products/:id/related', async (req, res) => {
    const id = idParam(req);
    const q = queryText(req, 'q');
    const related = await relatedIds(db, id);
    const matches = q ? await findProductIds(db, { q }, MATCHES_SHOWN) : [];
    res.render('admin/related', {
      product: found(await findEditableProduct(db, id)),
      q,
      related: await findProductTableRows(db, related),
      matches: await findProductTableRows(
        db,
        matches.filter((match) => match !== id && !related.includes(match)),
      ),
    });
  });

  router.post('/products/:id/related/:otherId', async (req, res) => {
    const [id, otherId] = [idParam(req), idParam(req, 'otherId')];
    const pair = `“${await nameOf(id)}” and “${await nameOf(otherId)}”`;
    if (id === otherId) {
      notify(res, 'error', 'A product cannot be related to itself.');
    } else if ((await relatedIds(db, id)).length >= MAX_RELATED) {
      notify(res, 'error', `A product can be given at most ${MAX_RELATED} related products.`);
    } else {
      await relate(db, id, otherId);
      notify(res, 'success', `Related ${pair}.`);
    }
    res.redirect(303, `/admin/products/${id}/related`);
  });

  router.post('/products/:id/related/:otherId/remove', async (req, res) => {
    const [id, otherId] = [idParam(req), idParam(req, 'otherId')];
    await unrelate(db, id, otherId);
    notify(res, 'success', `“${await nameOf(id)}” and “${await nameOf(otherId)}” are no longer related.`);
    res.redirect(303, `/admin/products/${id}/related`);
  });

  return router;
}
