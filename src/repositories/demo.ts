import sql, { raw, type Sql } from 'sql-template-tag';
import type { Db } from '../db/database.js';

export type DemoTable =
  | 'departments'
  | 'categories'
  | 'products'
  | 'attribute_types'
  | 'attribute_values'
  | 'pages'
  | 'synonyms'
  | 'shipping_regions'
  | 'shipping_methods'
  | 'discounts';

/** Whoever installs or removes the demo waits here for the other, and for a batch of an import. */
export async function lockDemo(tx: Db): Promise<void> {
  await tx.run(sql`SELECT pg_advisory_xact_lock(hashtext('import'))`);
}

/** A deleted product leaves its row in `listings`, so a shop that was emptied is not new. */
export async function isNewShop(db: Db): Promise<boolean> {
  const { used } = await db.one<{ used: boolean }>(sql`
    SELECT EXISTS (SELECT FROM listings)
        OR EXISTS (SELECT FROM departments)
        OR EXISTS (SELECT FROM settings WHERE section IN ('demo', 'shop')) AS used`);
  return !used;
}

/** Notes the rows of `table` that this transaction wrote as the demo's. */
export async function markDemoRows(tx: Db, table: DemoTable): Promise<void> {
  await tx.run(sql`
    INSERT INTO demo_rows (kind, row_id, original)
    SELECT ${table}, id, to_jsonb(t) - '{position,created_at,updated_at}'::text[]
    FROM ${raw(table)} t
    WHERE xmin = pg_current_xact_id()::xid`);
}

/** The ids of the demo's rows in `table` that the owner has not edited. */
export function untouchedDemoIds(table: DemoTable): Sql {
  return sql`
    SELECT t.id
    FROM ${raw(table)} t
    JOIN demo_rows d ON d.kind = ${table} AND d.row_id = t.id
    WHERE to_jsonb(t) @> d.original`;
}

export async function deleteUntouchedDemoRows(tx: Db, table: DemoTable): Promise<void> {
  await tx.run(sql`DELETE FROM ${raw(table)} WHERE id IN (${untouchedDemoIds(table)})`);
}

/** Shows the picture for the product's variants that have `option` among their values. */
export async function showPictureForOption(tx: Db, pictureId: number, option: string): Promise<void> {
  await tx.run(sql`
    UPDATE variants SET picture_id = ${pictureId}
    WHERE product_id = (SELECT product_id FROM pictures WHERE id = ${pictureId}) AND ${option} = ANY (options)`);
}

export interface DemoProductState {
  id: number;
  name: string;
  edited: boolean;
}

export function demoProducts(db: Db): Promise<DemoProductState[]> {
  return db.rows(sql`
    SELECT p.id, p.name,
           NOT to_jsonb(p) @> d.original
           OR EXISTS (SELECT FROM pictures WHERE product_id = p.id AND key NOT LIKE 'demo-%') AS edited
    FROM products p
    JOIN demo_rows d ON d.kind = 'products' AND d.row_id = p.id
    ORDER BY p.name`);
}

export async function deleteDemoProducts(tx: Db, ids: number[]): Promise<void> {
  await tx.run(sql`DELETE FROM products WHERE id = ANY (${ids})`);
}

/** Keeps the departments and categories that still hold something. */
export async function deleteEmptyDemoSections(tx: Db): Promise<void> {
  const deleteLeaves = sql`
    DELETE FROM categories c
    WHERE id IN (${untouchedDemoIds('categories')})
      AND NOT EXISTS (SELECT FROM product_categories WHERE category_id = c.id)
      AND NOT EXISTS (SELECT FROM categories WHERE parent_id = c.id)`;
  while ((await tx.run(deleteLeaves)) > 0);
  await tx.run(sql`
    DELETE FROM departments
    WHERE id IN (${untouchedDemoIds('departments')}) AND id NOT IN (SELECT department_id FROM categories)`);
}

/** Keeps the values that a product has, and the ranges for as long as there is any product to filter. */
export async function deleteUnusedDemoFilters(tx: Db): Promise<void> {
  await tx.run(sql`
    DELETE FROM attribute_values v
    USING attribute_types t
    WHERE t.id = v.type_id
      AND v.id IN (${untouchedDemoIds('attribute_values')})
      AND NOT EXISTS (SELECT FROM associations WHERE value_id = v.id)
      AND (t.field IS NULL OR NOT EXISTS (SELECT FROM products))`);
  await tx.run(sql`
    DELETE FROM attribute_types
    WHERE id IN (${untouchedDemoIds('attribute_types')}) AND id NOT IN (SELECT type_id FROM attribute_values)`);
}

/** Gives back their defaults to those fields of the shop's settings that still have the demo's values. */
export async function resetDemoSettings(tx: Db, values: Record<string, string>): Promise<void> {
  await tx.run(sql`
    UPDATE settings
    SET value = value - ARRAY(SELECT demo.key FROM jsonb_each(${JSON.stringify(values)}) demo
                              WHERE settings.value -> demo.key = demo.value)
    WHERE section = 'shop'`);
}

/** Whatever is left becomes the owner's. */
export async function forgetDemoRows(tx: Db): Promise<void> {
  await tx.run(sql`DELETE FROM demo_rows`);
}
