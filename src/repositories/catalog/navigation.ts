import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import { buildNavigation, type Navigation } from '../../domain/catalog/navigation.js';
import { listFormerSlugs } from './former-slugs.js';

export async function loadNavigation(db: Db): Promise<Navigation> {
  return buildNavigation({
    departments: await db.rows(
      sql`SELECT id, slug, name, description, description_html FROM departments ORDER BY position, id`,
    ),
    categories: await db.rows(sql`
      SELECT id, department_id, parent_id, slug, name, description, description_html
      FROM categories ORDER BY position, name, id`),
    formerDepartments: await listFormerSlugs(db, 'departments'),
    formerCategories: await listFormerSlugs(db, 'categories'),
    removed: await db.rows(
      sql`SELECT kind, id, slug, name, successor_kind, successor_id, merged FROM removed_sections`,
    ),
  });
}
