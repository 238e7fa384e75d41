import sql, { empty, join, raw } from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import { PRODUCT_COLUMNS, VARIANT_COLUMNS } from '../../domain/catalog/columns.js';
import type { StoredProduct } from '../../domain/catalog/stored-product.js';
import type { Picture } from '../../domain/pictures.js';
import { asFields } from './column-sql.js';
import { findRunningSales, OWN_SALE_PRICE } from './sales.js';

/** Those who change a product never see a timed sale's price, so they cannot copy it to where it would outlast the sale. */
const OWN_VARIANT_FIELDS = join(
  VARIANT_COLUMNS.columns.map(
    ({ field, sqlName }) =>
      sql`${field === 'salePrice' ? OWN_SALE_PRICE : raw(sqlName)} AS ${raw(`"${field}"`)}`,
  ),
);

const CATEGORY_IDS = sql`ARRAY(SELECT category_id FROM product_categories WHERE product_id = p.id ORDER BY 1)`;

/** With `lock`, nobody else edits the products until the transaction ends; they can still be sold. */
export function loadProducts(db: Db, ids: number[], { lock = false } = {}): Promise<StoredProduct[]> {
  return db.rows<StoredProduct>(sql`
    SELECT id, version, ${asFields(PRODUCT_COLUMNS)},
           ${CATEGORY_IDS} AS category_ids,
           (SELECT coalesce(json_agg(json_build_object(
                     'variantId', a.variant_id, 'valueId', v.id, 'typeId', v.type_id, 'name', v.name)
                     ORDER BY v.position, v.name), '[]')
            FROM associations a, LATERAL (SELECT * FROM attribute_values WHERE id = a.value_id OFFSET 0) v
            WHERE a.product_id = p.id) AS associations,
           (SELECT coalesce(json_agg(v ORDER BY position, id), '[]')
            FROM (SELECT id, ${OWN_VARIANT_FIELDS} FROM variants v WHERE product_id = p.id) v) AS variants
    FROM products p
    WHERE id = ANY (${ids})
    ORDER BY id
    ${lock ? sql`FOR NO KEY UPDATE OF p` : empty}`);
}

export interface EditableProduct extends StoredProduct {
  pictures: (Picture & { id: number })[];
  /** The timed sales that it is in now. */
  sales: { id: number; name: string }[];
}

export async function findEditableProduct(db: Db, id: number): Promise<EditableProduct | undefined> {
  const [product] = await loadProducts(db, [id]);
  if (!product) return undefined;
  return {
    ...product,
    sales: await findRunningSales(db, id),
    pictures: await db.rows(sql`
      SELECT id, key, width, height, alt FROM pictures WHERE product_id = ${id} ORDER BY position, id`),
  };
}

/** The first of the ids, up to the product that brings their variants to the limit. */
export async function firstWithin(db: Db, ids: number[], variants: number): Promise<number[]> {
  const rows = await db.rows<{ id: number }>(sql`
    SELECT id
    FROM (SELECT id, place, sum(own) OVER (ORDER BY place) - own AS earlier
          FROM unnest(${ids}::int[]) WITH ORDINALITY listed (id, place),
          LATERAL (SELECT count(*) AS own FROM variants WHERE product_id = listed.id) v) running
    WHERE earlier < ${variants}
    ORDER BY place`);
  return rows.map(({ id }) => id);
}
