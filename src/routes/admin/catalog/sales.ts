import { type Request, type Response, Router } from 'express';
import { roundingChoices } from '../../../domain/catalog/price-change.js';
import {
  isOver,
  MAX_SALE_PRODUCTS,
  reducedPrice,
  type Sale,
  type SaleStanding,
  standingOf,
} from '../../../domain/catalog/sales.js';
import { paging } from '../../../platform/paging.js';
import {
  countSales,
  findSale,
  findSaleExamples,
  findSaleProductIds,
  listSales,
} from '../../../repositories/catalog/sales.js';
import { addSale, editSale, endSale } from '../../../services/catalog/sales.js';
import type { Services } from '../../../services/services.js';
import { type Form, REJECTED } from '../../../web/forms/form.js';
import { idParam, pageNumber, queryText } from '../../../web/forms/request.js';
import { found } from '../../../web/rendering/http-error.js';
import { notify } from '../../../web/rendering/notices.js';
import { idsIn } from './product-selection.js';
import { blankSale, inWords, readSale, typedSale } from './sale-form.js';

type SaleServices = Pick<Services, 'db' | 'settings'>;

const PAGE_SIZE = 50;
const EXAMPLES = 20;

const TOLD: Record<SaleStanding, string> = {
  Scheduled: 'will start by itself',
  Starting: 'is starting, and its prices are being lowered',
  Running: 'is running',
  Ending: 'is ending, and its prices are being put back',
  Ended: 'has ended, and its prices are back',
  Cancelled: 'is cancelled, and changed no price',
};

function fitsInSale(ids: number[]): boolean {
  return ids.length > 0 && ids.length <= MAX_SALE_PRODUCTS;
}

/** The form for a new sale, which the product table opens with the products that were chosen. */
export async function showNewSale(
  { db, settings }: SaleServices,
  res: Response,
  ids: number[],
  form = blankSale(settings.shop, db.clock.now()),
): Promise<void> {
  if (!fitsInSale(ids)) {
    notify(res, 'error', `Choose from 1 to ${MAX_SALE_PRODUCTS.toLocaleString('en')} products for a sale.`);
    return res.redirect(303, '/admin/products');
  }
  res.render('admin/sales/edit', {
    form,
    ids: ids.join(),
    count: ids.length,
    examples: await findSaleExamples(db, ids.slice(0, EXAMPLES)),
    roundings: roundingChoices(settings.shop.digits),
  });
}

export function salesAdminRouter(services: SaleServices): Router {
  const { db, settings } = services;
  const router = Router();
  const saleIn = async (req: Request): Promise<Sale> => found(await findSale(db, idParam(req)));
  const described = (sale: Sale): object => ({
    ...sale,
    reduction: inWords(sale, settings),
    standing: standingOf(sale, db.clock.now()),
    isOver: isOver(sale, db.clock.now()),
  });

  async function show(res: Response, sale: Sale, form: Form): Promise<void> {
    const { digits } = settings.shop;
    const examples = await findSaleExamples(db, await findSaleProductIds(db, sale.id, 0, EXAMPLES));
    res.render('admin/sales/edit', {
      form,
      sale: described(sale),
      count: sale.products,
      examples: examples.map((each) => ({
        ...each,
        reduced: each.price && reducedPrice(each.price, sale, digits),
      })),
      roundings: roundingChoices(digits),
    });
  }

  async function tell(res: Response, id: number): Promise<void> {
    const sale = found(await findSale(db, id));
    notify(res, 'success', `The sale “${sale.name}” ${TOLD[standingOf(sale, db.clock.now())]}.`);
    res.redirect(303, `/admin/sales/${id}`);
  }

  router.get('/sales', async (req, res) => {
    const page = paging(pageNumber(req), PAGE_SIZE, await countSales(db));
    res.render('admin/sales/list', { paging: page, sales: (await listSales(db, page)).map(described) });
  });

  router.get('/sales/new', (req, res) => showNewSale(services, res, idsIn(queryText(req, 'ids'))));

  router.post('/sales', async (req, res) => {
    const ids = idsIn(req.body.ids);
    const read = readSale(req.body, settings, db.clock.now());
    if (!read.ok || !fitsInSale(ids)) return showNewSale(services, res.status(REJECTED), ids, read.form);
    await tell(res, await addSale(db, read.data, ids));
  });

  router.get('/sales/:id', async (req, res) => {
    const sale = await saleIn(req);
    await show(res, sale, typedSale(sale, settings, db.clock.now()));
  });

  router.post('/sales/:id', async (req, res) => {
    const sale = await saleIn(req);
    const read = readSale(req.body, settings, db.clock.now());
    if (!read.ok) return show(res.status(REJECTED), sale, read.form);
    await editSale(db, sale.id, read.data);
    await tell(res, sale.id);
  });

  router.post('/sales/:id/end', async (req, res) => {
    const { id } = await saleIn(req);
    await endSale(db, id);
    await tell(res, id);
  });

  return router;
}
