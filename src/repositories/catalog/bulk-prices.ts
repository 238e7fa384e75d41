import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Prices } from '../../domain/catalog/bulk-changes.js';

/** Whether a timed sale set the sale price of the variant `v`. */
export const IS_TIMED = sql`
  (v.sale_price IS NOT NULL
   AND EXISTS (SELECT FROM reduced_variants r WHERE r.variant_id = v.id AND r.sale_price = v.sale_price))`;

export async function findTimedVariantIds(db: Db, productIds: readonly number[]): Promise<Set<number>> {
  const rows = await db.rows<{ id: number }>(sql`
    SELECT id FROM variants v WHERE product_id = ANY (${productIds}) AND ${IS_TIMED}`);
  return new Set(rows.map(({ id }) => id));
}

/** The variants that have the same prices, and one of them as an example. */
export interface PriceGroup extends Prices {
  isTimed: boolean;
  count: number;
  exampleId: number;
}

/** Cheapest first. Variants without a price are left out. */
export function groupByPrices(db: Db, productIds: readonly number[]): Promise<PriceGroup[]> {
  return db.rows(sql`
    SELECT price, sale_price, ${IS_TIMED} AS is_timed, count(*), max(id) AS example_id
    FROM variants v
    WHERE product_id IN (SELECT unnest(${`{${productIds}}`}::int[])) AND price IS NOT NULL
    GROUP BY 1, 2, 3 ORDER BY 1, 2`);
}

export async function nameVariants(db: Db, ids: readonly number[]): Promise<Map<number, string>> {
  const rows = await db.rows<{ id: number; name: string }>(sql`
    SELECT v.id, concat_ws(', ', p.name, nullif(array_to_string(v.options, ' / '), '')) AS name
    FROM variants v JOIN products p ON p.id = v.product_id WHERE v.id = ANY (${ids})`);
  return new Map(rows.map(({ id, name }) => [id, name]));
}
