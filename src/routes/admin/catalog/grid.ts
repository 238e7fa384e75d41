import { type Request, type Response, Router } from 'express';
import type { CellProblem } from '../../../domain/catalog/grid.js';
import type { Paging } from '../../../platform/paging.js';
import { withQuery } from '../../../platform/urls.js';
import { findGridRows, listVariantIds } from '../../../repositories/catalog/grid.js';
import {
  countVariants,
  listProductIds,
  type ProductQuery,
} from '../../../repositories/catalog/product-table.js';
import { saveGrid } from '../../../services/catalog/save-grid.js';
import type { Services } from '../../../services/services.js';
import { currentActor } from '../../../web/auth/staff.js';
import { REJECTED } from '../../../web/forms/form.js';
import { parseId, queryText } from '../../../web/forms/request.js';
import { nearestPage } from '../../../web/rendering/nearest-page.js';
import { notify } from '../../../web/rendering/notices.js';
import { announceEdit } from './announce-edit.js';
import { gridForm, readGrid, type TypedCell } from './grid-form.js';
import { filtersOf, queryOf } from './product-filters.js';
import { idsIn } from './product-selection.js';

const PATH = '/admin/products/grid';
const PAGE_SIZE = 250;
/** The address carries their ids. The table has far fewer to tick on a page. */
const MAX_TICKED = 500;

/** The grid of the ticked products, in the table's order, or else of the table's whole list. */
export function gridPath(req: Request, tickedIds?: number[]): string {
  const filters = filtersOf(req);
  return withQuery(PATH, { ...filters, ids: tickedIds?.slice(0, MAX_TICKED).join() });
}

export function gridRouter(
  services: Pick<Services, 'db' | 'navigation' | 'attributes' | 'settings'>,
): Router {
  const { db, settings } = services;
  const router = Router();

  function tickedIn(req: Request): number[] | undefined {
    return queryText(req, 'ids') ? idsIn(queryText(req, 'ids')) : undefined;
  }

  /** Ticked products stay in the grid when a save takes them out of the list that they came from. */
  function listOf(req: Request): ProductQuery {
    const query = queryOf(filtersOf(req), services);
    const ids = tickedIn(req);
    return ids ? { q: '', ids, sort: query.sort } : query;
  }

  async function pagingOf(req: Request): Promise<Paging> {
    return nearestPage(req, PAGE_SIZE, await countVariants(db, listOf(req)));
  }

  async function show(
    req: Request,
    res: Response,
    paging: Paging,
    variantIds: number[],
    cells: TypedCell[] = [],
    problems: CellProblem[] = [],
  ): Promise<void> {
    const rows = await findGridRows(db, variantIds);
    res.render('admin/products/grid', {
      rows,
      ids: rows.map(({ id }) => id).join(),
      deleted: variantIds.length - rows.length,
      form: gridForm(rows, settings.shop.digits, cells, problems),
      paging,
      path: gridPath(req, tickedIn(req)),
      back: withQuery('/admin/products', filtersOf(req)),
    });
  }

  router.get('/products/grid', async (req, res) => {
    const paging = await pagingOf(req);
    // Every product has a variant, so no later product can reach this page.
    const productIds = await listProductIds(db, listOf(req), {
      offset: 0,
      pageSize: paging.offset + PAGE_SIZE,
    });
    await show(req, res, paging, await listVariantIds(db, productIds, paging));
  });

  router.post('/products/grid', async (req, res) => {
    const ids = idsIn(req.body.variantIds);
    const { cells, edits } = readGrid(req.body, ids, settings.shop.digits);
    const refuse = async (problems?: CellProblem[]): Promise<void> =>
      show(req, res.status(REJECTED), await pagingOf(req), ids, cells, problems);
    if (cells.some(({ error }) => error)) return refuse();
    const { problems, editId, deleted } = await saveGrid(db, edits, currentActor(res));
    if (problems.length > 0) return refuse(problems);

    const page = parseId(req.body.toPage) ?? parseId(queryText(req, 'page'));
    const back = withQuery(gridPath(req, tickedIn(req)), { page });
    if (deleted > 0)
      notify(res, 'error', `${deleted} of the variants that you edited had been deleted meanwhile.`);
    if (editId) return announceEdit(db, res, editId, { done: 'changed in the grid', back });
    notify(res, 'info', 'There was nothing to save.');
    res.redirect(303, back);
  });

  return router;
}
