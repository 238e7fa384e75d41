import type { Database, Db } from '../../db/database.js';
import { placeOf } from '../../domain/catalog/former-holders.js';
import { CATALOG_LIMITS } from '../../domain/catalog/limits.js';
import type { CategoryRow, Navigation, Section, SectionKind } from '../../domain/catalog/navigation.js';
import { findSection, kindOf, levelsOf, sectionAt } from '../../domain/catalog/sections.js';
import { failure, type Result, success } from '../../platform/result.js';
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
  descriptionHtml?: string;
  /** For a category: the address of the department or category that holds it. */
  parent: string;
}

export function placeCategory(
  navigation: Navigation,
  edit: Pick<SectionEdit, 'id' | 'parent'>,
): Result<Pick<CategoryRow, 'departmentId' | 'parentId'>> {
  const parent = sectionAt(navigation, edit.parent);
  const department = parent?.trail[0];
  if (!parent || !department) return failure('no-parent', 'Choose a department or a category.', 'parent');
  const category = navigation.categories.get(edit.id ?? 0);
  if (category && parent.trail.includes(category))
    return failure(
      'inside-itself',
      'A category cannot be moved into itself, or into one that it holds.',
      'parent',
    );
  const levels = category ? levelsOf(category) : 1;
  if (parent.trail.length - 1 + levels > CATALOG_LIMITS.categoryDepth)
    return failure('too-deep', `Categories nest at most ${CATALOG_LIMITS.categoryDepth} deep.`, 'parent');
  return success({ departmentId: department.id, parentId: parent === department ? null : parent.id });
}

async function saveDepartment(tx: Db, edit: SectionEdit): Promise<Result> {
  const { id } = edit;
  const slug = await chooseSlug(tx, { table: 'departments', id }, edit);
  if (!slug.ok) return slug;
  const row = { descriptionHtml: '', ...edit, slug: slug.value };
  await (id ? updateDepartment(tx, { ...row, id }) : insertDepartment(tx, row));
  return success();
}

async function saveCategory(tx: Db, edit: SectionEdit): Promise<Result> {
  const { id } = edit;
  const placed = placeCategory(await loadNavigation(tx), edit);
  if (!placed.ok) return placed;
  const place = placeOf(placed.value.departmentId, placed.value.parentId);
  const slug = await chooseSlug(tx, { table: 'categories', id }, { ...edit, place });
  if (!slug.ok) return slug;
  const row = { descriptionHtml: '', ...edit, ...placed.value, slug: slug.value };
  await (id ? updateCategory(tx, { ...row, id }) : insertCategory(tx, row));
  return success();
}

export function saveSection(db: Database, kind: SectionKind, edit: SectionEdit): Promise<Result> {
  return editCatalog(db, (tx) =>
    kind === 'departments' ? saveDepartment(tx, edit) : saveCategory(tx, edit),
  );
}

/** Only an empty department or category can be deleted. */
export async function checkDeletable(db: Db, section: Section): Promise<Result> {
  const { id, name, children } = section;
  if (children.length > 0) {
    const held = children.length === 1 ? 'a category' : `${children.length} categories`;
    return failure('holds-categories', `“${name}” still holds ${held}. Move or delete what it holds first.`);
  }
  if (kindOf(section) === 'categories' && (await countCategoryProducts(db, [id], 1)).get(id))
    return failure(
      'holds-products',
      `“${name}” still holds products. Move them to another category, or delete them, first.`,
    );
  return success();
}

export function deleteSection(db: Database, kind: SectionKind, id: number): Promise<Result> {
  return editCatalog(db, async (tx) => {
    const section = findSection(await loadNavigation(tx), kind, id);
    const deletable = section ? await checkDeletable(tx, section) : success();
    if (deletable.ok) await deleteRows(tx, kind, [id]);
    return deletable;
  });
}
