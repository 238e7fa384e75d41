import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { GridCells } from '../../domain/catalog/grid.js';
import type { Paging } from '../../platform/paging.js';
import { OWN_SALE_PRICE } from './sales.js';

export interface GridRow extends GridCells {
  id: number;
  productId: number;
  name: string;
  published: boolean;
  options: string[];
  isTimed: boolean;
}

/** In the order of `variantIds`, without those that have been deleted. */
export function findGridRows(db: Db, variantIds: readonly number[]): Promise<GridRow[]> {
  return db.rows(sql`
    SELECT v.id, v.product_id, p.name, p.published, v.options, v.price, ${OWN_SALE_PRICE} AS sale_price, v.stock, v.sku,
           EXISTS (SELECT FROM reduced_variants WHERE variant_id = v.id) AS is_timed
    FROM unnest(${variantIds}::int[]) WITH ORDINALITY listed (id, place)
    JOIN variants v USING (id) JOIN products p ON p.id = v.product_id
    ORDER BY place`);
}

/** One page of the products' variants, in the order of `productIds`. */
export async function listVariantIds(
  db: Db,
  productIds: readonly number[],
  { offset, pageSize }: Paging,
): Promise<number[]> {
  const rows = await db.rows<{ id: number }>(sql`
    SELECT v.id
    FROM unnest(${`{${productIds}}`}::int[]) WITH ORDINALITY listed (product_id, place)
    JOIN variants v USING (product_id)
    ORDER BY place, v.position, v.id LIMIT ${pageSize} OFFSET ${offset}`);
  return rows.map(({ id }) => id);
}
