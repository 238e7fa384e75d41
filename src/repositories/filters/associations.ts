import sql, { empty, join, raw, type Sql } from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Scope, Sort } from '../../domain/catalog/listing.js';
import type { AttributeType, AttributeValue } from '../../domain/filters/attributes.js';
import { groupByType, type Selection } from '../../domain/filters/filter-path.js';
import { sortOrder } from '../catalog/listing-pages.js';
import { inRanges, productConditions } from './listing-conditions.js';

// These queries filter and count over the catalogue's own tables. The facet index gives the same answers from memory.
// Throughout, `p` is a product, `v` is a row of `VARIANTS`, and `a` is an association.

export interface Filtered {
  scope: Scope;
  selection: Selection;
}

export interface ValueCount {
  valueId: number;
  products: number;
}

/** Every variant, with a column for each field that a range can measure. */
const VARIANTS = sql`(
  SELECT id, product_id, current_price AS price, weight,
         (stock IS DISTINCT FROM 0)::int AS stock,
         (sale_price IS NOT NULL)::int AS sale,
         coalesce(100 * rating_total::bigint / nullif(rating_count, 0), 0) AS rating
  FROM variants LEFT JOIN product_scores USING (product_id))`;

/** An association without a variant holds for every variant of its product. */
const HOLDS_FOR_VARIANT = sql`a.product_id = v.product_id AND (a.variant_id IS NULL OR a.variant_id = v.id)`;

function productIsListed(scope: Scope): Sql {
  switch (scope.kind) {
    case 'everything':
      return sql`p.published`;
    case 'categories':
      return sql`p.published AND p.id IN (
        SELECT product_id FROM product_categories WHERE category_id = ANY (${scope.categoryIds}::int[]))`;
    case 'matches':
      return sql`p.published AND p.id = ANY (${[...scope.ids]}::int[])`;
  }
}

function variantHasOneOf({ field }: AttributeType, values: AttributeValue[]): Sql {
  if (field) return inRanges(values, raw(`v.${field}`));
  return sql`EXISTS (
    SELECT FROM associations a
    WHERE ${HOLDS_FOR_VARIANT} AND a.value_id = ANY (${values.map(({ id }) => id)}::int[]))`;
}

/**
 * This changes no result. An index on `listings` finds the few products of a category or a search that can pass at
 * all, which spares reading the ticked values' associations for the whole shop.
 */
function productIsShortlisted({ scope, selection }: Filtered): Sql {
  if (scope.kind === 'everything' || selection.every(({ type }) => type.field)) return sql`true`;
  return sql`p.id = ANY (ARRAY(
    SELECT product_id FROM listings l WHERE live AND ${productConditions(scope, selection)}))`;
}

/** The same-variant rule: a variant passes when it has, by itself, a ticked value of every ticked type. */
function passingVariants(filtered: Filtered): Sql {
  const { scope, selection } = filtered;
  const ticks = [...groupByType(selection)].map(([type, values]) => variantHasOneOf(type, values));
  return sql`(
    SELECT v.*
    FROM products p JOIN ${VARIANTS} v ON v.product_id = p.id
    WHERE ${join([productIsListed(scope), productIsShortlisted(filtered), ...ticks], ' AND ')})`;
}

function passingProducts(filtered: Filtered): Sql {
  // Every product has a variant, so with nothing ticked there is no need to look at them.
  if (filtered.selection.length === 0) {
    return sql`(SELECT id AS product_id FROM products p WHERE ${productIsListed(filtered.scope)})`;
  }
  return sql`(SELECT DISTINCT product_id FROM ${passingVariants(filtered)} v)`;
}

/** One row for each product and each value that one of its passing variants has. */
function productValues(filtered: Filtered): Sql {
  // With nothing ticked these are all of a product's values, which `listings` has already gathered.
  if (filtered.selection.length === 0) {
    return sql`(
      SELECT product_id, unnest(value_ids) AS value_id
      FROM products p JOIN listings ON product_id = p.id
      WHERE ${productIsListed(filtered.scope)})`;
  }
  return sql`(
    SELECT DISTINCT a.product_id, a.value_id
    FROM ${passingVariants(filtered)} v JOIN associations a ON ${HOLDS_FOR_VARIANT})`;
}

/** The total, and one page of ids. The sort keys are those of `listings`, so that each order is defined once. */
export function findFilteredPage(
  db: Db,
  filtered: Filtered,
  { sort, limit, offset }: { sort: Sort | undefined; limit: number; offset: number },
): Promise<{ total: number; ids: number[] }> {
  const { scope } = filtered;
  const [sortKeys, order] =
    scope.kind === 'matches' && !sort
      ? [sql`unnest(${[...scope.ids]}::int[]) WITH ORDINALITY ranked (product_id, place)`, sql`place`]
      : [sql`listings`, sortOrder(sort)];
  return db.one(sql`
    WITH passing AS ${passingProducts(filtered)}
    SELECT (SELECT count(*) FROM passing) AS total,
           ARRAY(SELECT product_id FROM passing JOIN ${sortKeys} USING (product_id)
                 ORDER BY ${order} LIMIT ${limit} OFFSET ${offset}) AS ids`);
}

/** For each assigned value, or each of one type, the products in which a passing variant has it. */
export function countAssociations(db: Db, filtered: Filtered, type?: AttributeType): Promise<ValueCount[]> {
  return db.rows(sql`
    SELECT value_id, count(*) AS products
    FROM ${productValues(filtered)} product_values
    ${type ? sql`WHERE value_id = ANY (${type.values.map(({ id }) => id)}::int[])` : empty}
    GROUP BY value_id`);
}

/** For each range, the products in which a passing variant lies within its bounds. */
export async function countRanges(
  db: Db,
  filtered: Filtered,
  ranges: readonly AttributeValue[],
): Promise<ValueCount[]> {
  if (ranges.length === 0) return [];
  const eachRange = ranges.map(
    (range) => sql`count(DISTINCT v.product_id) FILTER (WHERE ${variantHasOneOf(range.type, [range])})`,
  );
  const { counts } = await db.one<{ counts: number[] }>(
    sql`SELECT ARRAY[${join(eachRange)}]::int[] AS counts FROM ${passingVariants(filtered)} v`,
  );
  return ranges.map(({ id }, at) => ({ valueId: id, products: counts[at] ?? 0 }));
}
