import sql, { raw } from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { CategoryRow, DepartmentRow, SectionKind } from '../../domain/catalog/navigation.js';

export async function insertDepartment(
  db: Db,
  { slug, name, description, descriptionHtml }: Omit<DepartmentRow, 'id'>,
): Promise<void> {
  await db.run(sql`
    INSERT INTO departments (slug, name, description, description_html, position)
    SELECT ${slug}, ${name}, ${description}, ${descriptionHtml}, coalesce(max(position), 0) + 1 FROM departments`);
}

export async function updateDepartment(
  db: Db,
  { id, slug, name, description, descriptionHtml }: DepartmentRow,
): Promise<void> {
  await db.run(sql`
    UPDATE departments
    SET slug = ${slug}, name = ${name}, description = ${description}, description_html = ${descriptionHtml}
    WHERE id = ${id}`);
}

export async function insertCategory(db: Db, row: Omit<CategoryRow, 'id'>): Promise<void> {
  await db.run(sql`
    INSERT INTO categories (department_id, parent_id, slug, name, description, description_html, position)
    SELECT ${row.departmentId}, ${row.parentId}, ${row.slug}, ${row.name}, ${row.description},
           ${row.descriptionHtml}, coalesce(max(position), 0) + 1
    FROM categories`);
}

export async function updateCategory(db: Db, row: CategoryRow): Promise<void> {
  await db.run(sql`
    UPDATE categories
    SET department_id = ${row.departmentId}, parent_id = ${row.parentId},
        slug = ${row.slug}, name = ${row.name}, description = ${row.description},
        description_html = ${row.descriptionHtml}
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

export async function listCategoryProducts(db: Db, id: number): Promise<number[]> {
  const rows = await db.rows<{ productId: number }>(
    sql`SELECT product_id FROM product_categories WHERE category_id = ${id}`,
  );
  return rows.map(({ productId }) => productId);
}

/** Deletes a section that holds no products, and gives its categories, its links and its names to another. */
export async function foldSection(tx: Db, kind: SectionKind, id: number, intoId: number): Promise<void> {
  await tx.run(
    kind === 'departments'
      ? sql`UPDATE categories SET department_id = ${intoId} WHERE department_id = ${id} AND parent_id IS NULL`
      : sql`UPDATE categories
            SET parent_id = ${intoId}, department_id = (SELECT department_id FROM categories WHERE id = ${intoId})
            WHERE parent_id = ${id}`,
  );
  await tx.run(sql`
    UPDATE ${raw(kind)}
    SET (description, description_html) = (SELECT description, description_html FROM ${raw(kind)} WHERE id = ${id})
    WHERE id = ${intoId} AND description = '' AND description_html = ''`);
  await tx.run(sql`DELETE FROM ${raw(kind)} WHERE id = ${id}`);
  await tx.run(sql`
    UPDATE removed_sections SET merged = true, successor_kind = kind, successor_id = ${intoId}
    WHERE kind = ${kind} AND id = ${id}`);
  await tx.run(sql`
    INSERT INTO former_section_names (kind, target_id, name, holder_kind, holder_id, retired_at)
    SELECT kind, CASE WHEN kind = ${kind} AND target_id = ${id} THEN ${intoId} ELSE target_id END, name,
           holder_kind, CASE WHEN holder_kind = ${kind} AND holder_id = ${id} THEN ${intoId} ELSE holder_id END,
           retired_at
    FROM former_section_names
    WHERE (kind = ${kind} AND target_id = ${id}) OR (holder_kind = ${kind} AND holder_id = ${id})
    ON CONFLICT DO NOTHING`);
}

export interface CategoryPlace extends Pick<CategoryRow, 'id' | 'departmentId' | 'parentId'> {
  position: number;
}

export function findCategoryPlaces(db: Db, ids: readonly number[]): Promise<CategoryPlace[]> {
  return db.rows(sql`SELECT id, department_id, parent_id, position FROM categories WHERE id = ANY (${ids})`);
}

/** What a category holds follows it. */
export async function setCategoryPlace(tx: Db, place: CategoryPlace): Promise<void> {
  await tx.run(sql`
    UPDATE categories SET department_id = ${place.departmentId}, parent_id = ${place.parentId}, position = ${place.position}
    WHERE id = ${place.id}`);
}
