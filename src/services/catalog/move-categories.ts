import { z } from 'zod';
import type { Database, Db } from '../../db/database.js';
import type { CatalogEdit } from '../../domain/catalog/edit.js';
import { twinKey } from '../../domain/catalog/names.js';
import type { Navigation, Section } from '../../domain/catalog/navigation.js';
import { findSection, flatten, sectionAt } from '../../domain/catalog/sections.js';
import type { Actor } from '../../domain/events.js';
import { failure, type Result, success } from '../../platform/result.js';
import { loadNavigation } from '../../repositories/catalog/navigation.js';
import { deleteRows, setOrder } from '../../repositories/catalog/rows.js';
import {
  findCategoryPlaces,
  insertDepartment,
  setCategoryPlace,
} from '../../repositories/catalog/sections.js';
import { asEdit, chooseSlug, editCatalog } from './editing.js';
import { placeCategory } from './sections.js';

export const MAX_MOVED = 1000;

export interface CategoryMove {
  ids: number[];
  /** The address of the department or category that is to hold them. */
  parent: string;
  /** In its place, the name of a department, which is made if the shop lacks it. */
  department: string;
  /** The category that they come before. Without it they come last. */
  beforeId: number | null;
}

export interface Moved {
  editId: number;
  /** What was done, in words. */
  title: string;
}

const placeSchema = z.object({
  id: z.number(),
  departmentId: z.number(),
  parentId: z.number().nullable(),
  position: z.number(),
});

/** What a move keeps for its undo. `before` has the moved categories and their new neighbours. */
const recordSchema = z.object({
  to: placeSchema.pick({ departmentId: true, parentId: true }),
  movedIds: z.array(z.number()),
  before: z.array(placeSchema),
  isNewDepartment: z.boolean(),
});

/** In the order of the tree. One that is inside another of them stays there, and moves with it. */
function outermost(navigation: Navigation, ids: number[]): Section[] {
  const chosen = new Set(ids.map((id) => navigation.categories.get(id)));
  return flatten(navigation.departments).filter(
    (section) => section.trail.find((above) => chosen.has(above)) === section,
  );
}

/** Gives the department's address. */
async function departmentNamed(tx: Db, { departments }: Navigation, name: string): Promise<Result<string>> {
  const known = departments.find((department) => twinKey(department.name) === twinKey(name));
  if (known) return success(known.path);
  const slug = await chooseSlug(tx, { table: 'departments' }, { slug: '', name });
  if (!slug.ok) return slug;
  await insertDepartment(tx, { slug: slug.value, name, description: '', descriptionHtml: '' });
  return success(`/departments/${encodeURIComponent(slug.value)}`);
}

/** Moves all of them or none. Their addresses stay. */
export function moveCategories(db: Database, move: CategoryMove, actor: Actor): Promise<Result<Moved>> {
  return editCatalog(db, async (tx) => {
    const former = await loadNavigation(tx);
    const movedIds = outermost(former, move.ids).map(({ id }) => id);
    if (movedIds.length === 0) return failure('none-chosen', 'Tick the categories to move first.');
    // Whatever fits in the tree fits under a department, so nothing is refused once one has been made.
    const parent = move.department
      ? await departmentNamed(tx, former, move.department)
      : success(move.parent);
    if (!parent.ok) return parent;
    const navigation = await loadNavigation(tx);
    const places = movedIds.map((id) => placeCategory(navigation, { id, parent: parent.value }));
    const refusal = places.find((place) => !place.ok);
    if (refusal) return refusal;
    const [place] = places;
    const target = sectionAt(navigation, parent.value);
    if (!place?.ok || !target) throw new Error('A category that fits has no place');

    const neighbourIds = target.children.map(({ id }) => id).filter((id) => !movedIds.includes(id));
    const at = neighbourIds.indexOf(move.beforeId ?? 0);
    const order = neighbourIds.toSpliced(at < 0 ? neighbourIds.length : at, 0, ...movedIds);
    const parameters: z.infer<typeof recordSchema> = {
      to: place.value,
      movedIds,
      before: await findCategoryPlaces(tx, order),
      isNewDepartment: navigation.departments.length > former.departments.length,
    };
    const count = movedIds.length;
    const title = `${count === 1 ? '1 category' : `${count} categories`} moved to “${target.name}”`;
    const editId = await asEdit(tx, { kind: 'move-categories', title, actor, parameters }, async () => {
      for (const id of movedIds) await setCategoryPlace(tx, { id, ...place.value, position: 0 });
      await setOrder(tx, 'categories', order);
    });
    return success({ editId, title });
  });
}

/** Puts back the categories that are still where the move left them, and deletes a department that it made. */
export async function undoCategoryMove(tx: Db, { parameters }: CatalogEdit): Promise<string[]> {
  const { to, movedIds, before, isNewDepartment } = recordSchema.parse(parameters);
  const skips: string[] = [];
  let navigation = await loadNavigation(tx);
  const sectionOf = ({ departmentId, parentId }: typeof to): Section | undefined =>
    parentId ? navigation.categories.get(parentId) : findSection(navigation, 'departments', departmentId);
  for (const { id, position, ...home } of before) {
    const category = navigation.categories.get(id);
    const place = placeCategory(navigation, { id, parent: sectionOf(home)?.path ?? '' });
    const hasStayed = category !== undefined && category.trail.at(-2) === sectionOf(to);
    if (hasStayed && place.ok) {
      await setCategoryPlace(tx, { id, ...place.value, position });
      // Going back into a category changes what the next one may go back into.
      if (home.parentId && movedIds.includes(id)) navigation = await loadNavigation(tx);
    } else if (category && movedIds.includes(id)) {
      const why = hasStayed
        ? 'cannot go back, as its old place is gone or now lies inside it'
        : 'has been moved since';
      skips.push(`the category “${category.name}” ${why}`);
    }
  }
  const made = isNewDepartment
    ? findSection(await loadNavigation(tx), 'departments', to.departmentId)
    : undefined;
  if (made?.children.length === 0) await deleteRows(tx, 'departments', [made.id]);
  return skips;
}
