import { type Request, type Response, Router } from 'express';
import { countedProducts } from '../../../domain/catalog/edit.js';
import { sectionAt } from '../../../domain/catalog/sections.js';
import { withQuery } from '../../../platform/urls.js';
import {
  findProductIds,
  findProductTableRows,
  PRODUCT_STATUSES,
} from '../../../repositories/catalog/product-table.js';
import { BULK_ACTIONS, findBulkAction } from '../../../services/catalog/bulk.js';
import { actOnProducts } from '../../../services/catalog/edits/act-on-products.js';
import type { Services } from '../../../services/services.js';
import { currentActor } from '../../../web/auth/staff.js';
import { parseId, queryText } from '../../../web/forms/request.js';
import { pageOf, sectionChoices } from '../../../web/rendering/admin-lists.js';
import { notify } from '../../../web/rendering/notices.js';
import { announceEdit } from './announce-edit.js';
import { showNewSale } from './sales.js';

const PAGE_SIZE = 50;
/** The table counts, pages through and acts on this many at most, so it costs the same in a shop of any size. */
const MAX_MATCHES = 10_000;
const MAX_SEARCH_LENGTH = 200;

type Filters = Record<'q' | 'status' | 'in' | 'value', string>;

function filtersOf(req: Request): Filters {
  const q = queryText(req, 'q').slice(0, MAX_SEARCH_LENGTH);
  return { q, status: queryText(req, 'status'), in: queryText(req, 'in'), value: queryText(req, 'value') };
}

/** Ticked boxes, or the one list that the confirmation page sends back. */
function tickedIds(req: Request): number[] {
  const ids = String(req.body.ids)
    .split(',')
    .flatMap((text) => parseId(text) ?? []);
  return [...new Set(ids)].slice(0, MAX_MATCHES);
}

function confirmDeletion(req: Request, res: Response, ids: number[], back: string): void {
  res.render('admin/confirm', {
    title: `Delete ${countedProducts(ids.length)}?`,
    consequence:
      'Their variants, pictures and reviews go with them, and this cannot be undone. Orders keep their copies.',
    action: req.originalUrl,
    values: Object.entries({ operation: 'delete', confirmed: 'yes', ids: ids.join() }),
    back,
  });
}

export function productTableRouter({
  db,
  navigation,
  attributes,
  settings,
}: Pick<Services, 'db' | 'navigation' | 'attributes' | 'settings'>): Router {
  const router = Router();

  function matchingIds(filters: Filters): Promise<number[]> {
    const query = {
      q: filters.q,
      status: PRODUCT_STATUSES.find((status) => status === filters.status),
      categoryIds: filters.in ? (sectionAt(navigation.current, filters.in)?.categoryIds ?? []) : undefined,
      valueId: parseId(filters.value),
    };
    return findProductIds(db, query, MAX_MATCHES);
  }

  router.get('/products', async (req, res) => {
    const filters = filtersOf(req);
    const ids = await matchingIds(filters);
    const { rows, paging } = pageOf(req, ids, PAGE_SIZE);
    res.render('admin/products/table', {
      filters,
      isFiltered: Object.values(filters).some(Boolean),
      isCapped: ids.length === MAX_MATCHES,
      value: attributes.current.values.get(Number(filters.value)),
      products: await findProductTableRows(db, rows),
      paging,
      sections: sectionChoices(navigation.current, 'all'),
      categories: sectionChoices(navigation.current, 'categories'),
      operations: [
        { value: 'sale', label: 'Put on sale…' },
        ...Object.entries(BULK_ACTIONS).map(([value, { label }]) => ({ value, label })),
      ],
    });
  });

  router.post('/products', async (req, res) => {
    const filters = filtersOf(req);
    const back = withQuery('/admin/products', { ...filters, page: queryText(req, 'page') });
    const action = findBulkAction(req.body.operation);
    const ids = req.body.scope === 'all' ? await matchingIds(filters) : tickedIds(req);
    const section = sectionAt(navigation.current, String(req.body.category));
    const category = section?.trail[1] && action?.needsCategory ? section : undefined;

    if (ids.length === 0) notify(res, 'error', 'Tick the products to change first.');
    else if (req.body.operation === 'sale') return showNewSale({ db, settings }, res, ids);
    else if (!action) notify(res, 'error', 'Choose what to do with the products.');
    else if (action.needsCategory && !category) notify(res, 'error', 'Choose the category too.');
    else if (action === BULK_ACTIONS.delete && !req.body.confirmed)
      return confirmDeletion(req, res, ids, back);
    else {
      const parameters = { categoryId: category?.id, categoryName: category?.name };
      const id = await actOnProducts(db, req.body.operation, ids, { parameters, actor: currentActor(res) });
      return announceEdit(db, res, id, { done: action.done(parameters), back });
    }
    res.redirect(303, back);
  });

  return router;
}
