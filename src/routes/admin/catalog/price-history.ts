import { Router } from 'express';
import { KEEP_PRICES_DAYS } from '../../../domain/catalog/sales.js';
import { paging } from '../../../platform/paging.js';
import { countPastPrices, listPastPrices } from '../../../repositories/catalog/price-history.js';
import { findEditableProduct } from '../../../repositories/catalog/stored-products.js';
import type { Services } from '../../../services/services.js';
import { idParam, pageNumber } from '../../../web/forms/request.js';
import { found } from '../../../web/rendering/http-error.js';

const PAGE_SIZE = 100;

export function priceHistoryRouter({ db }: Pick<Services, 'db'>): Router {
  return Router().get('/products/:id/prices', async (req, res) => {
    const product = found(await findEditableProduct(db, idParam(req)));
    const page = paging(pageNumber(req), PAGE_SIZE, await countPastPrices(db, product.id));
    const prices = await listPastPrices(db, product.id, page);
    res.render('admin/products/prices', { product, prices, paging: page, keptDays: KEEP_PRICES_DAYS });
  });
}
