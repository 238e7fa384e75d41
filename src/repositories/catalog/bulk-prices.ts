import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Prices } from '../../domain/catalog/bulk-changes.js';
import { OWN_SALE_PRICE } from './sales.js';

/** The variants that have the same prices, and one of them as an example. */
export interface PriceGroup extends Prices {
  count: number;
  exampleId: number;
}

/** Cheapest first. Variants without a price are left out. */
export function groupByPrices(db: Db, productIds: readonly number[]): Promise<PriceGroup[]> {
  return db.rows(sql`
    SELECT price, ${OWN_SALE_PRICE} AS sale_price, count(*), max(id) AS example_id
    FROM variants v
    WHERE product_id IN (SELECT unnest(${`{${productIds}}`}::int[])) AND price IS NOT NULL
    GROUP BY 1, 2 ORDER BY 1, 2`);
}

export async function nameVariants(db: Db, ids: readonly number[]): Promise<Map<number, string>> {
  const rows = await db.rows<{ id: number; name: string }>(sql`
    SELECT v.id, concat_ws(', ', p.name, nullif(array_to_string(v.options, ' / '), '')) AS name
    FROM variants v JOIN products p ON p.id = v.product_id WHERE v.id = ANY (${ids})`);
  return new Map(rows.map(({ id, name }) => [id, name]));
}
