import sql, { raw } from 'sql-template-tag';
import type { Db } from '../../db/database.js';

export type ProductFlag = 'published' | 'featured_on_front' | 'featured_in_department';

const EDITED = sql`version = version + 1, updated_at = now()`;

export async function setFlag(db: Db, ids: readonly number[], flag: ProductFlag, on: boolean): Promise<void> {
  await db.run(sql`
    UPDATE products SET ${raw(flag)} = ${on}, ${EDITED} WHERE id = ANY (${ids}) AND ${raw(flag)} <> ${on}`);
}

export async function markEdited(db: Db, ids: readonly number[]): Promise<void> {
  await db.run(sql`UPDATE products SET ${EDITED} WHERE id = ANY (${ids})`);
}

export interface ProductStanding {
  id: number;
  priced: boolean;
  categoryIds: number[];
}

export function findProductStandings(db: Db, ids: readonly number[]): Promise<ProductStanding[]> {
  return db.rows(sql`
    SELECT id, (SELECT bool_and(price IS NOT NULL) FROM variants WHERE product_id = p.id) AS priced,
           ARRAY(SELECT category_id FROM product_categories WHERE product_id = p.id) AS category_ids
    FROM products p WHERE id = ANY (${ids})`);
}

export async function addToCategory(db: Db, ids: readonly number[], categoryId: number): Promise<void> {
  await db.run(sql`
    INSERT INTO product_categories (product_id, category_id)
    SELECT unnest(${ids}::int[]), ${categoryId}
    ON CONFLICT DO NOTHING`);
}

export async function removeFromCategory(db: Db, ids: readonly number[], categoryId: number): Promise<void> {
  await db.run(
    sql`DELETE FROM product_categories WHERE product_id = ANY (${ids}) AND category_id = ${categoryId}`,
  );
}

export async function removeFromOtherCategories(
  db: Db,
  ids: readonly number[],
  categoryId: number,
): Promise<void> {
  await db.run(
    sql`DELETE FROM product_categories WHERE product_id = ANY (${ids}) AND category_id <> ${categoryId}`,
  );
}
