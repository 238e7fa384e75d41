import sql, { type Sql } from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import {
  PRODUCT_COLUMNS,
  type ProductFields,
  VARIANT_COLUMNS,
  type VariantFields,
} from '../../domain/catalog/columns.js';
import { lockVariants } from '../inventory/reservations.js';
import { definitions, names, type Patch, patchAssignments, patchTable } from './column-sql.js';

/** Each function takes any number of rows in one statement, and sends none for an empty list. */

export type ProductCategory = [productId: number, categoryId: number];
export type Association = [productId: number, variantId: number | null, valueId: number];

export async function insertProducts(db: Db, rows: (ProductFields & { id: number })[]): Promise<void> {
  if (rows.length === 0) return;
  await db.run(sql`
    INSERT INTO products (id, ${names(PRODUCT_COLUMNS)})
    SELECT * FROM json_to_recordset(${JSON.stringify(rows)}) r (id int, ${definitions(PRODUCT_COLUMNS)})`);
}

/** Each product counts as edited, even if its patch sets no field. */
export async function updateProducts(db: Db, patches: Patch<ProductFields>[]): Promise<void> {
  if (patches.length === 0) return;
  await db.run(sql`
    UPDATE products stored
    SET ${patchAssignments(PRODUCT_COLUMNS)}, version = version + 1, updated_at = ${db.clock.now()}
    FROM ${patchTable(PRODUCT_COLUMNS, patches)}
    WHERE stored.id = patch.id`);
}

export async function insertVariants(
  db: Db,
  rows: (VariantFields & { id: number; productId: number })[],
): Promise<void> {
  if (rows.length === 0) return;
  await db.run(sql`
    INSERT INTO variants (id, product_id, ${names(VARIANT_COLUMNS)})
    SELECT *
    FROM json_to_recordset(${JSON.stringify(rows)}) r (id int, "productId" int, ${definitions(VARIANT_COLUMNS)})`);
}

export async function updateVariants(tx: Db, patches: Patch<VariantFields>[]): Promise<void> {
  if (patches.length === 0) return;
  await lockVariants(
    tx,
    patches.map(({ id }) => id),
  );
  await tx.run(sql`
    UPDATE variants stored
    SET ${patchAssignments(VARIANT_COLUMNS)}
    FROM ${patchTable(VARIANT_COLUMNS, patches)}
    WHERE stored.id = patch.id`);
}

/** One place of every row, as an array. */
function idsAt(rows: (number | null)[][], place: number): Sql {
  return sql`${`{${rows.map((row) => row[place] ?? 'NULL').join()}}`}::int[]`;
}

export async function insertProductCategories(db: Db, rows: ProductCategory[]): Promise<void> {
  if (rows.length === 0) return;
  await db.run(sql`
    INSERT INTO product_categories (product_id, category_id)
    SELECT * FROM unnest(${idsAt(rows, 0)}, ${idsAt(rows, 1)})`);
}

export async function deleteProductCategories(db: Db, rows: ProductCategory[]): Promise<void> {
  if (rows.length === 0) return;
  await db.run(sql`
    DELETE FROM product_categories c
    USING unnest(${idsAt(rows, 0)}, ${idsAt(rows, 1)}) r (product_id, category_id)
    WHERE c.product_id = r.product_id AND c.category_id = r.category_id`);
}

export async function insertAssociations(db: Db, rows: Association[]): Promise<void> {
  if (rows.length === 0) return;
  await db.run(sql`
    INSERT INTO associations (product_id, variant_id, value_id)
    SELECT * FROM unnest(${idsAt(rows, 0)}, ${idsAt(rows, 1)}, ${idsAt(rows, 2)})`);
}

export async function deleteAssociations(db: Db, rows: Association[]): Promise<void> {
  if (rows.length === 0) return;
  await db.run(sql`
    DELETE FROM associations a
    USING unnest(${idsAt(rows, 0)}, ${idsAt(rows, 1)}, ${idsAt(rows, 2)}) r (product_id, variant_id, value_id)
    WHERE a.product_id = r.product_id AND a.value_id = r.value_id
      AND a.variant_id IS NOT DISTINCT FROM r.variant_id`);
}
