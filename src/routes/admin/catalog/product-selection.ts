import { createHash } from 'node:crypto';
import type { Request } from 'express';
import { withQuery } from '../../../platform/urls.js';
import { listProductIds } from '../../../repositories/catalog/product-table.js';
import type { Services } from '../../../services/services.js';
import { parseId, queryText } from '../../../web/forms/request.js';
import { filtersOf, queryOf } from './product-filters.js';

/** The products that a post from the table is about. */
export interface Selection {
  ids: number[];
  /** The hidden fields that name the same products, for a page that asks for more and posts to `back`. */
  fields: Record<string, string>;
  /** Not empty when the list is no longer the one that such a page spoke of. */
  warning: string;
  back: string;
}

/** Ticked boxes, or one list with commas. */
export function idsIn(posted: unknown): number[] {
  const ids = String(posted)
    .split(',')
    .flatMap((text) => parseId(text) ?? []);
  return [...new Set(ids)];
}

/** A whole list may be too long for a form to carry, so its digest stands for it. */
export async function selectionOf(
  req: Request,
  services: Pick<Services, 'db' | 'navigation' | 'attributes'>,
): Promise<Selection> {
  const filters = filtersOf(req);
  const back = withQuery('/admin/products', { ...filters, page: queryText(req, 'page') });
  if (req.body.scope !== 'all') {
    const ids = idsIn(req.body.ids);
    return { ids, fields: { ids: ids.join() }, warning: '', back };
  }
  const ids = await listProductIds(services.db, { ...queryOf(filters, services), sort: undefined });
  const digest = createHash('sha256').update(ids.join()).digest('base64url');
  const hasChanged = req.body.digest && req.body.digest !== digest;
  const warning = hasChanged ? 'The list has changed meanwhile, so nothing was done yet.' : '';
  return { ids, fields: { scope: 'all', digest }, warning, back };
}
