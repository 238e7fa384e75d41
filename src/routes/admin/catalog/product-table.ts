import { type Request, type Response, Router } from 'express';
import { countedProducts } from '../../../domain/catalog/edit.js';
import { sectionAt } from '../../../domain/catalog/sections.js';
import {
  countProducts,
  findProductTableRows,
  listProductIds,
  listRecentTags,
} from '../../../repositories/catalog/product-table.js';
import { BULK_ACTIONS, findBulkAction } from '../../../services/catalog/bulk.js';
import { actOnProducts } from '../../../services/catalog/edits/act-on-products.js';
import type { Services } from '../../../services/services.js';
import { currentActor } from '../../../web/auth/staff.js';
import { formOf, REJECTED, withError } from '../../../web/forms/form.js';
import { sectionChoices } from '../../../web/rendering/admin-lists.js';
import { nearestPage } from '../../../web/rendering/nearest-page.js';
import { announceEdit } from './announce-edit.js';
import { askForParameters, hasForm } from './bulk-forms.js';
import { gridPath } from './grid.js';
import { brandChoices, filtersOf, ORDERS, queryOf, sortableColumns } from './product-filters.js';
import { idsIn, type Selection, selectionOf } from './product-selection.js';
import { showNewSale } from './sales.js';

const PAGE_SIZE = 50;

const OPERATIONS = [
  { value: 'sale', label: 'Put on sale…' },
  { value: 'grid', label: 'Edit prices and stock…' },
  ...Object.entries(BULK_ACTIONS).map(([value, { label }]) => ({ value, label })),
];

function confirmDeletion(res: Response, { ids, fields, warning, back }: Selection): void {
  res.render('admin/confirm', {
    title: `Delete ${countedProducts(ids.length)}?`,
    consequence: `${warning} Their variants, pictures and reviews go with them, and this cannot be undone. Orders keep their copies.`,
    action: back,
    values: Object.entries({ operation: 'delete', confirmed: 'yes', ...fields }),
    back,
  });
}

export function productTableRouter(
  services: Pick<Services, 'db' | 'navigation' | 'attributes' | 'settings'>,
): Router {
  const { db, navigation, attributes } = services;
  const router = Router();

  async function show(req: Request, res: Response, form = formOf()): Promise<void> {
    const filters = filtersOf(req);
    const query = queryOf(filters, services);
    const paging = nearestPage(req, PAGE_SIZE, await countProducts(db, query));
    res.render('admin/products/table', {
      filters,
      isFiltered: Object.values({ ...filters, sort: '' }).some(Boolean),
      value: attributes.current.values.get(Number(filters.value)),
      products: await findProductTableRows(db, await listProductIds(db, query, paging)),
      paging,
      columns: sortableColumns(filters),
      orders: ORDERS,
      gridPath: gridPath(req),
      brands: brandChoices(attributes.current, filters.brand),
      tags: await listRecentTags(db),
      sections: sectionChoices(navigation.current, 'all'),
      categories: sectionChoices(navigation.current, 'categories'),
      operations: OPERATIONS,
      form,
      tickedIds: idsIn(form.values.ids),
    });
  }

  router.get('/products', (req, res) => show(req, res));

  router.post('/products', async (req, res) => {
    const refuse = (text: string): Promise<void> =>
      show(req, res.status(REJECTED), withError(formOf(req.body), 'form', { text }));
    const { operation } = req.body;
    const selection = await selectionOf(req, services);
    const { ids, back } = selection;
    if (ids.length === 0)
      return refuse(
        req.body.scope === 'all' ? 'No product is in this list now.' : 'Tick the products to change first.',
      );
    if (operation === 'grid')
      return res.redirect(303, gridPath(req, req.body.scope === 'all' ? undefined : ids));
    if (operation === 'sale') return showNewSale(services, res, ids);

    const action = findBulkAction(operation);
    if (!action) return refuse('Choose what to do with the products.');
    const section = sectionAt(navigation.current, String(req.body.category));
    const category = section?.trail[1] && action.needsCategory ? section : undefined;
    if (action.needsCategory && !category)
      return refuse(req.body.category ? 'No category has that address.' : 'Choose the category too.');
    if (action === BULK_ACTIONS.delete && (!req.body.confirmed || selection.warning))
      return confirmDeletion(res, selection);

    const parameters = hasForm(operation)
      ? await askForParameters(services, req, res, selection)
      : { categoryId: category?.id, categoryName: category?.name };
    if (!parameters) return;
    const id = await actOnProducts(db, operation, ids, { parameters, actor: currentActor(res) });
    await announceEdit(db, res, id, { done: action.done(parameters), back });
  });

  return router;
}
