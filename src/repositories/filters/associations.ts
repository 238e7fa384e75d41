import sql, { empty, join, raw, type Sql } from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Scope } from '../../domain/catalog/listing.js';
import type { AttributeType, AttributeValue } from '../../domain/filters/attributes.js';
import { groupByType, type Selection } from '../../domain/filters/filter-path.js';
import { idsWithShades, inRanges, productConditions } from './listing-conditions.js';

// These queries filter and count over the catalogue's own tables. The facet index gives the same answers from memory.
// Throughout, `p` is a product, `v` is a row of `VARIANTS`, and `a` is an association.

export interface Filtered {
  scope: Scope;
  selection: Selection;
  hideSoldOut: boolean;
}

export interface ValueCount {
  valueId: number;
  products: number;
}

/** Every variant, with a column for each field that a range can measure. */
const VARIANTS = sql`(
  SELECT id, product_id, position, current_price AS price, weight,
         (stock IS DISTINCT FROM 0)::int AS stock,
         (sale_price IS NOT NULL)::int AS sale,
         coalesce(100 * rating_total::bigint / nullif(rating_count, 0), 0) AS rating
  FROM variants LEFT JOIN product_scores USING (product_id))`;

/** An association without a variant holds for every variant of its product. */
const HOLDS_FOR_VARIANT = sql`a.product_id = v.product_id AND (a.variant_id IS NULL OR a.variant_id = v.id)`;

function productIsIn(categoryIds: readonly number[]): Sql {
  return sql`p.id IN (SELECT product_id FROM product_categories WHERE category_id = ANY (${categoryIds}::int[]))`;
}

function productIsListed(scope: Scope): Sql {
  const tests = [sql`p.published`];
  if (scope.kind === 'matches') tests.push(sql`p.id = ANY (${[...scope.ids]}::int[])`);
  if (scope.kind !== 'everything' && scope.categoryIds) tests.push(productIsIn(scope.categoryIds));
  return join(tests, ' AND ');
}

export function variantIsAssigned(valueIds: readonly number[]): Sql {
  return sql`EXISTS (SELECT FROM associations a WHERE ${HOLDS_FOR_VARIANT} AND a.value_id = ANY (${valueIds}::int[]))`;
}

function variantHasOneOf({ field }: AttributeType, values: AttributeValue[]): Sql {
  return field ? inRanges(values, raw(`v.${field}`)) : variantIsAssigned(idsWithShades(values));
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
export function passingVariants(filtered: Filtered): Sql {
  const { scope, selection, hideSoldOut } = filtered;
  const ticks = [...groupByType(selection)].map(([type, values]) => variantHasOneOf(type, values));
  if (hideSoldOut) ticks.push(sql`v.stock = 1`);
  return sql`(
    SELECT v.*
    FROM products p JOIN ${VARIANTS} v ON v.product_id = p.id
    WHERE ${join([productIsListed(scope), productIsShortlisted(filtered), ...ticks], ' AND ')})`;
}

/** One row for each product and each value that one of its passing variants has. */
function productValues(filtered: Filtered): Sql {
  // When every variant passes these are all of a product's values, which `listings` has already gathered.
  if (filtered.selection.length === 0 && !filtered.hideSoldOut) {
    return sql`(
      SELECT product_id, unnest(value_ids) AS value_id
      FROM products p JOIN listings ON product_id = p.id
      WHERE ${productIsListed(filtered.scope)})`;
  }
  return sql`(
    SELECT DISTINCT a.product_id, a.value_id
    FROM ${passingVariants(filtered)} v JOIN associations a ON ${HOLDS_FOR_VARIANT})`;
}

/** For each assigned value, or each of one type, the products in which a passing variant has it or a shade of it. */
export function countAssociations(db: Db, filtered: Filtered, type?: AttributeType): Promise<ValueCount[]> {
  return db.rows(sql`
    WITH own AS ${productValues(filtered)},
    grouped AS (
      SELECT product_id, group_id AS value_id FROM own JOIN attribute_values ON id = value_id WHERE group_id IS NOT NULL
      EXCEPT TABLE own)
    SELECT value_id, count(*) AS products
    FROM (TABLE own UNION ALL TABLE grouped) product_values
    ${type ? sql`WHERE value_id = ANY (${type.values.map(({ id }) => id)}::int[])` : empty}
    GROUP BY value_id`);
}

/** The passing products, counted by the categories that they are in. */
export function countByCategories(
  db: Db,
  filtered: Filtered,
): Promise<{ categoryIds: number[]; products: number }[]> {
  return db.rows(sql`
    SELECT category_ids, count(*) AS products FROM listings
    WHERE product_id IN (SELECT product_id FROM ${passingVariants(filtered)} v)
    GROUP BY category_ids`);
}

/** The value ids of some of the scope's products. */
export async function sampleValues(db: Db, scope: Scope, limit: number): Promise<number[][]> {
  const rows = await db.rows<{ valueIds: number[] }>(
    sql`SELECT value_ids FROM listings l WHERE live AND ${productConditions(scope, [])} LIMIT ${limit}`,
  );
  return rows.map(({ valueIds }) => valueIds);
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
