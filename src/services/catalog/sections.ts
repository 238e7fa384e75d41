import type { Database, Db } from '../../db/database.js';
import type { CategoryRow, Navigation, Section } from '../../domain/catalog/navigation.js';
import { RECORD_LIMITS } from '../../domain/catalog/product-record.js';
import { findSection, flatten, kindOf, type SectionKind, sectionAt } from '../../domain/catalog/sections.js';
import { isRefused, type Refused, refused } from '../../platform/refused.js';
import { loadNavigation } from '../../repositories/catalog/navigation.js';
import { deleteRows } from '../../repositories/catalog/rows.js';
import {
  countCategoryProducts,
  insertCategory,
  insertDepartment,
  updateCategory,
  updateDepartment,
} from '../../repositories/catalog/sections.js';
import { chooseSlug, editCatalog } from './editing.js';

export interface SectionEdit {
  /** Absent for a new one. */
  id?: number;
  name: string;
  slug: string;
  description: string;
  /** For a category: the address of the department or category that holds it. */
  parent: string;
}

function placeCategory(
  navigation: Navigation,
  edit: SectionEdit,
): Pick<CategoryRow, 'departmentId' | 'parentId'> | Refused {
  const parent = sectionAt(navigation, edit.parent);
  const department = parent?.trail[0];
  if (!parent || !department) return refused('parent', 'Choose a department or a category.');
  const category = navigation.categories.get(edit.id ?? 0);
  if (category && parent.trail.includes(category))
    return refused('parent', 'A category cannot be moved into itself, or into one that it holds.');
  const levels = category
    ? flatten([category]).reduce((deepest, { trail }) => Math.max(deepest, trail.length), 0) -
      category.trail.length +
      1
    : 1;
  if (parent.trail.length - 1 + levels > RECORD_LIMITS.categoryDepth)
    return refused('parent', `Categories nest at most ${RECORD_LIMITS.categoryDepth} deep.`);
  return { departmentId: department.id, parentId: parent === department ? null : parent.id };
}

export function saveSection(
  db: Database,
  kind: SectionKind,
  edit: SectionEdit,
): Promise<Refused | undefined> {
  return editCatalog(db, async (tx) => {
    const { id } = edit;
    const slug = await chooseSlug(tx, { table: kind, id }, edit);
    if (isRefused(slug)) return slug;
    const row = { ...edit, slug };
    if (kind === 'departments') {
      await (id ? updateDepartment(tx, { ...row, id }) : insertDepartment(tx, row));
      return undefined;
    }
    const place = placeCategory(await loadNavigation(tx), edit);
    if (isRefused(place)) return place;
    await (id ? updateCategory(tx, { ...row, ...place, id }) : insertCategory(tx, { ...row, ...place }));
    return undefined;
  });
}

/** Why the section cannot be deleted, if it cannot. */
export async function deletionObstacle(db: Db, section: Section): Promise<string | undefined> {
  const { id, name, children } = section;
  if (children.length > 0) {
    const held = children.length === 1 ? 'a category' : `${children.length} categories`;
    return `“${name}” still holds ${held}. Move or delete what it holds first.`;
  }
  if (kindOf(section) === 'categories' && (await countCategoryProducts(db, [id], 1)).get(id))
    return `“${name}” still holds products. Move them to another category, or delete them, first.`;
  return undefined;
}

/** Gives the obstacle when there is one. */
export function deleteSection(db: Database, kind: SectionKind, id: number): Promise<string | undefined> {
  return editCatalog(db, async (tx) => {
    const section = findSection(await loadNavigation(tx), kind, id);
    const obstacle = section && (await deletionObstacle(tx, section));
    if (!obstacle) await deleteRows(tx, kind, [id]);
    return obstacle;
  });
}
