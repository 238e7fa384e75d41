import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { CategoryRow, DepartmentRow } from '../../domain/catalog/navigation.js';

export async function insertDepartment(
  db: Db,
  { slug, name, description }: Omit<DepartmentRow, 'id'>,
): Promise<void> {
  await db.run(sql`
    INSERT INTO departments (slug, name, description, position)
    SELECT ${slug}, ${name}, ${description}, coalesce(max(position), 0) + 1 FROM departments`);
}

export async function updateDepartment(
  db: Db,
  { id, slug, name, description }: DepartmentRow,
): Promise<void> {
  await db.run(
    sql`UPDATE departments SET slug = ${slug}, name = ${name}, description = ${description} WHERE id = ${id}`,
  );
}

export async function insertCategory(db: Db, row: Omit<CategoryRow, 'id'>): Promise<void> {
  await db.run(sql`
    INSERT INTO categories (department_id, parent_id, slug, name, description, position)
    SELECT ${row.departmentId}, ${row.parentId}, ${row.slug}, ${row.name}, ${row.description},
           coalesce(max(position), 0) + 1
    FROM categories`);
}

export async function updateCategory(db: Db, row: CategoryRow): Promise<void> {
  await db.run(sql`
    UPDATE categories
    SET department_id = ${row.departmentId}, parent_id = ${row.parentId},
        slug = ${row.slug}, name = ${row.name}, description = ${row.description}
    WHERE id = ${row.id}`);
}

/** How many products, drafts included, each category holds itself. Counting stops at `limit`. */
export async function countCategoryProducts(
  db: Db,
  ids: readonly number[],
  limit: number,
): Promise<Map<number, number>> {
  const rows = await db.rows<{ id: number; total: number }>(sql`
    SELECT id, (SELECT count(*) FROM (SELECT FROM product_categories WHERE category_id = id LIMIT ${limit}) held) AS total
    FROM unnest(${ids}::int[]) id`);
  return new Map(rows.map(({ id, total }) => [id, total]));
}
