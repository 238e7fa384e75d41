import sql, { raw, type Sql } from 'sql-template-tag';
import { type Db, prepared } from '../../db/database.js';
import type { Card, Scope, Sort } from '../../domain/catalog/listing.js';
import type { Selection } from '../../domain/filters/filter-path.js';
import type { Paging } from '../../platform/paging.js';
import { oneVariantCondition, productConditions } from '../filters/listing-conditions.js';
import { cardRows, findCards } from './cards.js';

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

/** What follows `ORDER BY` for rows of `listings`. */
export function sortOrder(sort: Sort | undefined, { backwards = false } = {}): Sql {
  const keys = Object.entries(ORDERS[sort ?? 'featured']);
  return raw(keys.map(([key, way]) => `${key} ${(way === 'ASC') === backwards ? 'DESC' : 'ASC'}`).join());
}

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

function isPlainCategory(scope: Scope, selection: Selection): scope is Scope & { kind: 'categories' } {
  return scope.kind === 'categories' && selection.length === 0;
}

/** Reads only what the sort's index holds, except for the odd product that has too many categories for it. */
function inCategoriesByIndex(ids: readonly number[]): Sql {
  const own = sql`coalesce(l.few_category_ids, (SELECT category_ids FROM listings WHERE product_id = l.product_id))`;
  return ids.length === 1 ? sql`${ids[0]}::int = ANY (${own})` : sql`${own} && ${ids}::int[]`;
}

/**
 * The exact total is known beforehand, so the plan is chosen here rather than estimated: walk the sort's index
 * when matches are dense, and gather and sort them when they are few.
 */
function isQuickerToWalk({ scope, selection, paging, catalogSize }: PageQuery, needed: number): boolean {
  const isIndexed = scope.kind !== 'everything' || selection.some(({ type }) => !type.field);
  const rowsToGather = isIndexed ? paging.total : catalogSize;
  const entriesToWalk = (needed * catalogSize) / paging.total;
  return entriesToWalk < rowsToGather * (isPlainCategory(scope, selection) ? ENTRIES_PER_ROW : 1);
}

/** `CASE` keeps the planner from any index but the sort's. */
function walked({ scope, selection }: PageQuery): Sql {
  const test = isPlainCategory(scope, selection)
    ? inCategoriesByIndex(scope.categoryIds)
    : sql`${productConditions(scope, selection)} AND ${oneVariantCondition(selection) ?? sql`true`}`;
  return sql`listings l WHERE live AND CASE WHEN ${test} THEN true END`;
}

/**
 * `OFFSET 0` keeps the planner from the sort's index. Variants are looked up after the sort, which keeps its rows
 * narrow and spares the products that follow the page.
 */
function gathered({ scope, selection }: PageQuery, order: Sql): Sql {
  const rows = sql`(SELECT * FROM listings l WHERE live AND ${productConditions(scope, selection)} OFFSET 0) l`;
  const oneVariant = oneVariantCondition(selection);
  if (!oneVariant) return rows;
  return sql`(SELECT * FROM ${rows} ORDER BY ${order} OFFSET 0) sorted
    WHERE (SELECT ${oneVariant} FROM listings l WHERE l.product_id = sorted.product_id)`;
}

function hasCommonShape({ scope, selection }: PageQuery): boolean {
  return scope.kind !== 'matches' && selection.length <= 3 && selection.every(({ type }) => !type.field);
}

/** A page in the second half is read from the end. */
export async function findPageCards(db: Db, query: PageQuery): Promise<Card[]> {
  const { paging } = query;
  const limit = Math.min(paging.pageSize, paging.total - paging.offset);
  if (limit <= 0) return [];
  const offsetFromEnd = paging.total - paging.offset - limit;
  const backwards = offsetFromEnd < paging.offset;
  const offset = backwards ? offsetFromEnd : paging.offset;

  const order = sortOrder(query.sort, { backwards });
  const isWalked = isQuickerToWalk(query, offset + limit);
  const page = sql`
    SELECT product_id FROM ${isWalked ? walked(query) : gathered(query, order)}
    ORDER BY ${order} LIMIT ${limit} OFFSET ${offset}`;
  // A walk's plan depends on the limit, and other selections have too many shapes for each to keep a plan.
  if (!isWalked && !backwards && hasCommonShape(query))
    return db.rows(prepared(cardRows(sql`ARRAY(${page})`)));
  // Asked for apart, the cards at least keep theirs.
  const ids = (await db.rows<{ productId: number }>(page)).map(({ productId }) => productId);
  return findCards(db, backwards ? ids.reverse() : ids);
}
