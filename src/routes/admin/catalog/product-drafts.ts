import { Router } from 'express';
import { applyPicks, readPicks } from '../../../domain/catalog/options.js';
import { findProductToPreview } from '../../../repositories/catalog/product-pages.js';
import { duplicateProduct } from '../../../services/catalog/duplicate-product.js';
import type { Services } from '../../../services/services.js';
import { currentActor } from '../../../web/auth/staff.js';
import { idParam, parseId, queryText } from '../../../web/forms/request.js';
import { found } from '../../../web/rendering/http-error.js';
import { notify } from '../../../web/rendering/notices.js';
import { productPageValues } from '../../catalog/product.js';

export function productDraftsRouter(services: Services): Router {
  const { db } = services;
  const router = Router();

  router.post('/products/:id/duplicate', async (req, res) => {
    const id = idParam(req);
    const copy = await duplicateProduct(db, id, currentActor(res));
    if (copy.ok)
      notify(
        res,
        'success',
        'Made this copy, as a draft. Its SKUs and barcodes are empty, and counted stock is 0.',
      );
    else notify(res, 'error', copy.message.text);
    const isGone = !copy.ok && copy.code === 'product-deleted';
    res.redirect(303, isGone ? '/admin/products' : `/admin/products/${copy.ok ? copy.value : id}`);
  });

  router.get('/products/:id/preview', async (req, res) => {
    const product = found(await findProductToPreview(db, idParam(req)));
    const unpriced = product.variants.filter(({ price }) => price === null);
    for (const variant of unpriced) Object.assign(variant, { price: 0, listPrice: 0 });
    const choice = applyPicks(product, parseId(queryText(req, 'variant')), readPicks(req.query));
    const editor = `/admin/products/${product.id}`;
    const text = `This is a preview, for staff only.${unpriced.length > 0 ? ' A missing price shows as zero.' : ''}`;
    res.render('catalog/product', {
      ...(await productPageValues(services, req, product, choice)),
      staffPreviewPath: `${editor}/preview`,
      takeNotices: () => [{ kind: 'warning', text, link: { href: editor, label: 'Back to the editor' } }],
    });
  });

  return router;
}
