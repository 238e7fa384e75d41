import sql, { join, raw, type Sql } from 'sql-template-tag';
import type { Db } from '../db/database.js';
import type { Selection } from '../domain/filter-path.js';
import type { Scope, Sort } from '../domain/listing.js';
import type { Paging } from '../domain/paging.js';
import { selectionConditions } from './listing-filters.js';

/** Each matches an index, and ends in the id so that equal products keep their places from page to page. */
const ORDERS: Record<Sort | 'featured', Record<string, 'ASC' | 'DESC'>> = {
  featured: { featured: 'DESC', product_id: 'ASC' },
  'price-asc': { min_price: 'ASC', product_id: 'ASC' },
  'price-desc': { min_price: 'DESC', product_id: 'DESC' },
  newest: { product_id: 'DESC' },
  name: { name_key: 'ASC', product_id: 'ASC' },
  rating: { rating: 'DESC', rating_count: 'DESC', product_id: 'ASC' },
  popular: { units_sold: 'DESC', product_id: 'ASC' },
};

export interface PageQuery {
  scope: Scope;
  selection: Selection;
  sort: Sort | undefined;
  paging: Paging;
  /** How many products the whole shop lists. */
  catalogSize: number;
}

function scopeConditions(scope: Scope): Sql[] {
  if (scope.kind === 'categories') return [sql`l.category_ids && ${scope.categoryIds}::int[]`];
  if (scope.kind === 'matches') return [sql`l.product_id = ANY (${`{${scope.ids.join()}}`}::int[])`];
  return [];
}

/**
 * The ids on one page. The exact total is known beforehand, so the plan is chosen here rather than estimated:
 * walk the sort's index when matches are dense, and gather and sort them when they are few. A page in the
 * second half is read from the end.
 */
export async function findPageIds(db: Db, query: PageQuery): Promise<number[]> {
  const { scope, selection, paging, catalogSize } = query;
  const limit = Math.min(paging.pageSize, paging.total - paging.offset);
  if (limit <= 0) return [];
  const offsetFromEnd = paging.total - paging.offset - limit;
  const backwards = offsetFromEnd < paging.offset;
  const offset = backwards ? offsetFromEnd : paging.offset;

  const keys = Object.entries(ORDERS[query.sort ?? 'featured']);
  const order = raw(
    keys.map(([key, way]) => `${key} ${(way === 'ASC') === backwards ? 'DESC' : 'ASC'}`).join(),
  );
  const conditions = join([sql`true`, ...scopeConditions(scope), ...selectionConditions(selection)], ' AND ');
  const isIndexed = scope.kind !== 'everything' || selection.some(({ type }) => !type.field);
  const rowsToWalk = ((offset + limit) * catalogSize) / paging.total;
  const rowsToGather = isIndexed ? paging.total : catalogSize;

  const matches =
    rowsToWalk < rowsToGather
      ? sql`SELECT * FROM listings l WHERE live AND CASE WHEN ${conditions} THEN true END`
      : sql`SELECT ${raw(keys.map(([key]) => key).join())} FROM listings l WHERE live AND ${conditions} OFFSET 0`;
  const rows = await db.rows<{ productId: number }>(
    sql`SELECT product_id FROM (${matches}) matches ORDER BY ${order} LIMIT ${limit} OFFSET ${offset}`,
  );
  const ids = rows.map(({ productId }) => productId);
  return backwards ? ids.reverse() : ids;
}
