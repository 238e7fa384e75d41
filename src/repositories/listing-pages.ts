import sql, { join, raw, type Sql } from 'sql-template-tag';
import type { Db } from '../db/database.js';
import type { Selection } from '../domain/filter-path.js';
import type { Scope, Sort } from '../domain/listing.js';
import type { Paging } from '../domain/paging.js';
import { mayHaveConditions, oneVariantCondition } from './listing-filters.js';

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

/** How many index entries can be read in the time that one row takes. */
const ENTRIES_PER_ROW = 4;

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

/** Reads only what the sort's index holds, except for the odd product that has too many categories for it. */
function inCategoriesByIndex(ids: readonly number[]): Sql {
  const own = sql`coalesce(l.few_category_ids, (SELECT category_ids FROM listings WHERE product_id = l.product_id))`;
  return ids.length === 1 ? sql`${ids[0]}::int = ANY (${own})` : sql`${own} && ${ids}::int[]`;
}

/**
 * The exact total is known beforehand, so the plan is chosen here rather than estimated: walk the sort's index
 * when matches are dense, and gather and sort them when they are few. `CASE` and `OFFSET 0` hold the planner to it.
 */
function matchesOf({ scope, selection, paging, catalogSize }: PageQuery, needed: number, order: Sql): Sql {
  const rowsToWalk = (needed * catalogSize) / paging.total;
  const isIndexed = scope.kind !== 'everything' || selection.some(({ type }) => !type.field);
  const rowsToGather = isIndexed ? paging.total : catalogSize;
  const walking = (test: Sql): Sql => sql`listings l WHERE live AND CASE WHEN ${test} THEN true END`;
  if (scope.kind === 'categories' && selection.length === 0 && rowsToWalk < ENTRIES_PER_ROW * rowsToGather) {
    return walking(inCategoriesByIndex(scope.categoryIds));
  }

  const conditions = join([sql`true`, ...scopeConditions(scope), ...mayHaveConditions(selection)], ' AND ');
  const oneVariant = oneVariantCondition(selection);
  if (rowsToWalk < rowsToGather) return walking(sql`${conditions} AND ${oneVariant ?? sql`true`}`);
  const gathered = sql`(SELECT * FROM listings l WHERE live AND ${conditions} OFFSET 0) l`;
  // Sorting first spares the variants of every product after the page.
  return oneVariant
    ? sql`(SELECT * FROM ${gathered} ORDER BY ${order} OFFSET 0) l WHERE ${oneVariant}`
    : gathered;
}

/** The ids on one page. A page in the second half is read from the end. */
export async function findPageIds(db: Db, query: PageQuery): Promise<number[]> {
  const { paging } = query;
  const limit = Math.min(paging.pageSize, paging.total - paging.offset);
  if (limit <= 0) return [];
  const offsetFromEnd = paging.total - paging.offset - limit;
  const backwards = offsetFromEnd < paging.offset;
  const offset = backwards ? offsetFromEnd : paging.offset;

  const keys = Object.entries(ORDERS[query.sort ?? 'featured']);
  const order = raw(
    keys.map(([key, way]) => `${key} ${(way === 'ASC') === backwards ? 'DESC' : 'ASC'}`).join(),
  );
  const matches = matchesOf(query, offset + limit, order);
  const rows = await db.rows<{ productId: number }>(
    sql`SELECT product_id FROM ${matches} ORDER BY ${order} LIMIT ${limit} OFFSET ${offset}`,
  );
  const ids = rows.map(({ productId }) => productId);
  return backwards ? ids.reverse() : ids;
}
