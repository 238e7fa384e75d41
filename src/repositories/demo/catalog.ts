import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import { untouchedDemoIds } from './rows.js';

export interface DemoProductState {
  id: number;
  name: string;
  edited: boolean;
}

export function listDemoProducts(db: Db): Promise<DemoProductState[]> {
  return db.rows(sql`
    SELECT p.id, p.name,
           NOT to_jsonb(p) @> d.original
           OR EXISTS (SELECT FROM pictures WHERE product_id = p.id AND key NOT LIKE 'demo-%') AS edited
    FROM products p
    JOIN demo_rows d ON d.kind = 'products' AND d.row_id = p.id
    ORDER BY p.name`);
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
      AND NOT EXISTS (SELECT FROM attribute_values shade JOIN associations ON value_id = shade.id
                      WHERE shade.group_id = v.id)
      AND (t.field IS NULL OR NOT EXISTS (SELECT FROM products))`);
  await tx.run(sql`
    DELETE FROM attribute_types
    WHERE id IN (${untouchedDemoIds('attribute_types')}) AND id NOT IN (SELECT type_id FROM attribute_values)`);
}
