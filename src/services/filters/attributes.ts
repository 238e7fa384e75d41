import type { Database } from '../../db/database.js';
import { nameKey, twinKey } from '../../domain/catalog/names.js';
import type { AttributeValueRow } from '../../domain/filters/attributes.js';
import { haveSameBounds } from '../../domain/filters/history.js';
import type { Claimant, FilterSlugs } from '../../domain/filters/slugs.js';
import { typeSlugs, valueSlugs } from '../../domain/filters/stored-slugs.js';
import { failure, type Result, success } from '../../platform/result.js';
import { deleteRows } from '../../repositories/catalog/rows.js';
import {
  insertType,
  insertValue,
  type TypeDetails,
  updateType,
  updateValue,
} from '../../repositories/filters/attribute-writes.js';
import { editCatalog } from '../catalog/editing.js';
import { editFilters, GONE } from './editing.js';
import { placeShades } from './shades.js';

/** A field that is left out keeps its value. */
export interface ValueEdit extends Omit<AttributeValueRow, 'id' | 'groupId'> {
  id?: number;
  /** The name of the colour to be under. Empty for none. */
  group?: string;
}

interface Named {
  name: string;
}

/** A row that is already a twin may be saved without being merged first. */
function findNamesake(
  siblings: readonly Named[],
  name: string,
  stored: Named | undefined,
): Named | undefined {
  if (stored && nameKey(stored.name) === nameKey(name)) return undefined;
  const keyOf = stored && twinKey(stored.name) === twinKey(name) ? nameKey : twinKey;
  const key = keyOf(name);
  return siblings.find((other) => other !== stored && keyOf(other.name) === key);
}

/** The slug that was typed, or without one a free slug made from the name. */
function chooseSlug(slugs: FilterSlugs, claimant: Claimant, typed: string): Result<string> {
  const obstacle = typed && slugs.obstacle(typed, claimant);
  if (!obstacle) return success(typed || slugs.take(claimant));
  const reason =
    obstacle === 'in-use' ? 'This address is taken.' : 'Old links use this address for other products.';
  return failure('slug-taken', `${reason} Choose another.`, 'slug');
}

/** Gives the type's id. Without `id`, the type is new. */
export function saveType(db: Database, edit: TypeDetails & { id?: number }): Promise<Result<number>> {
  return editFilters(db, async (tx, attributes) => {
    const stored = attributes.types.find(({ id }) => id === edit.id);
    if (edit.id && !stored) return GONE;
    const namesake = findNamesake(attributes.types, edit.name, stored);
    if (namesake) return failure('name-taken', `Another filter has this name: “${namesake.name}”.`, 'name');
    const slug = chooseSlug(typeSlugs(attributes), edit, edit.slug);
    if (!slug.ok) return slug;
    const type = { ...stored, ...edit, slug: slug.value };
    if (!stored) return success(await insertType(tx, type));
    await updateType(tx, stored.id, type);
    return success(stored.id);
  });
}

export function saveValue(db: Database, edit: ValueEdit): Promise<Result> {
  return editFilters(db, async (tx, attributes) => {
    const type = attributes.types.find(({ id }) => id === edit.typeId);
    const stored = type?.values.find(({ id }) => id === edit.id);
    if (!type || (edit.id && !stored)) return GONE;
    const namesake = findNamesake(type.values, edit.name, stored);
    if (namesake)
      return failure(
        'name-taken',
        `This filter already has a value of that name: “${namesake.name}”.`,
        'name',
      );

    // A slug such as 10-25 speaks of its bounds, and goes on meaning them. One such as budget follows its range.
    const leaving = stored && !haveSameBounds(stored, edit) && /\d/.test(stored.slug) ? stored : undefined;
    const typed = edit.slug === leaving?.slug ? '' : edit.slug;
    const slug = chooseSlug(valueSlugs(attributes, type, leaving), edit, typed);
    if (!slug.ok) return slug;
    const value = { ...stored, ...edit, slug: slug.value };
    if (stored) await updateValue(tx, { ...value, id: stored.id });
    const id = stored?.id ?? (await insertValue(tx, value));
    const group = attributes.values.get(stored?.groupId ?? 0)?.name ?? '';
    if (edit.group === undefined || edit.group === group) return success();
    const placed = await placeShades(tx, type.id, { shadeIds: [id], name: edit.group, field: 'group' });
    return placed.ok ? success() : placed;
  });
}

/** Also takes it off every product that has it. */
export function deleteAttribute(
  db: Database,
  table: 'attribute_types' | 'attribute_values',
  id: number,
): Promise<void> {
  return editCatalog(db, async (tx) => {
    await deleteRows(tx, table, [id]);
  });
}
