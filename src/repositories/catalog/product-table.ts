import sql, { empty, type Sql } from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Picture } from '../../domain/pictures.js';
import { firstPicture } from './cards.js';

const STATUS_CONDITIONS = {
  published: sql`published`,
  draft: sql`NOT published`,
  'sold-out': sql`id IN (SELECT product_id FROM listings WHERE live AND max_stock = 0)`,
  front: sql`featured_on_front AND published`,
  department: sql`id IN (SELECT product_id FROM listings WHERE live AND featured)`,
};
export type ProductStatus = keyof typeof STATUS_CONDITIONS;
export const PRODUCT_STATUSES = Object.keys(STATUS_CONDITIONS) as ProductStatus[];

export interface ProductQuery {
  q: string;
  status?: ProductStatus;
  categoryIds?: number[];
  valueId?: number;
}

export interface ProductTableRow {
  id: number;
  name: string;
  published: boolean;
  featuredOnFront: boolean;
  featuredInDepartment: boolean;
  categoryIds: number[];
  variantCount: number;
  sku: string;
  minPrice: number | null;
  maxPrice: number | null;
  /** Null when no variant is tracked. */
  stock: number | null;
  picture: Picture | null;
}

function conditions({ status, categoryIds, valueId }: ProductQuery): Sql {
  return sql`
    ${status ? STATUS_CONDITIONS[status] : sql`true`}
    ${categoryIds ? sql`AND id IN (SELECT product_id FROM product_categories WHERE category_id = ANY (${categoryIds}))` : empty}
    ${valueId ? sql`AND id IN (SELECT product_id FROM associations WHERE value_id = ${valueId})` : empty}`;
}

/** Up to `limit` ids, newest first. `q` matches the starts of the name's words, the start of a SKU or barcode, or the slug. */
export async function findProductIds(db: Db, query: ProductQuery, limit: number): Promise<number[]> {
  const { q } = query;
  const filtered = sql`SELECT id FROM products WHERE ${conditions(query)}`;
  const codePattern = `${q.replace(/[\\%_]/g, '\\$&')}%`;
  const matching = sql`
    (${filtered} AND name_words(name) @@ (
       SELECT string_agg(array_to_tsvector(ARRAY[lexeme])::text || ':*', ' & ')::tsquery FROM unnest(name_words(${q})))
     LIMIT ${limit})
    UNION
    ${filtered} AND id = ANY (ARRAY(
      SELECT product_id FROM variants WHERE sku <> '' AND lower(sku) LIKE lower(${codePattern}) LIMIT ${limit}))
    UNION
    ${filtered} AND id = ANY (ARRAY(
      SELECT product_id FROM variants
      WHERE barcode <> '' AND ltrim(lower(barcode), '0') LIKE nullif(ltrim(lower(${codePattern}), '0'), '%')
      LIMIT ${limit}))
    UNION
    ${filtered} AND slug = ${q}::text`;
  const { ids } = await db.one<{ ids: number[] }>(
    sql`SELECT to_json(ARRAY(${q ? matching : filtered} ORDER BY id DESC LIMIT ${limit})) AS ids`,
  );
  return ids;
}

export function findProductTableRows(db: Db, ids: readonly number[]): Promise<ProductTableRow[]> {
  return db.rows(sql`
    SELECT p.id, p.name, p.published, p.featured_on_front, p.featured_in_department, v.*,
           ARRAY(SELECT category_id FROM product_categories WHERE product_id = p.id ORDER BY 1) AS category_ids,
           ${firstPicture(sql`p.id`)} AS picture
    FROM products p,
    LATERAL (SELECT count(*) AS variant_count, min(sku) AS sku, sum(stock) AS stock,
                    min(current_price) AS min_price, max(current_price) AS max_price
             FROM variants WHERE product_id = p.id) v
    WHERE p.id = ANY (${ids})
    ORDER BY p.id DESC`);
}
