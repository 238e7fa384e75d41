import type { Database, Db } from '../../db/database.js';
import { NameIndex } from '../../domain/filters/name-index.js';
import { valueSlugs } from '../../domain/filters/stored-slugs.js';
import { failure, type Result, success } from '../../platform/result.js';
import { insertValue, setGroups } from '../../repositories/filters/attribute-writes.js';
import { loadAttributes } from '../../repositories/filters/attributes.js';
import { editFilters, GONE } from './editing.js';

export interface Grouping {
  shadeIds: number[];
  /** The colour to put them under, which is added if the filter lacks it. Empty takes them out of their groups. */
  name: string;
  /** Where the name was typed. */
  field: string;
}

/** Counts the shades. One that has shades of its own brings them along, since groups are one level deep. */
export async function placeShades(
  tx: Db,
  typeId: number,
  { shadeIds, name, field }: Grouping,
): Promise<Result<number>> {
  const attributes = await loadAttributes(tx);
  const type = attributes.types.find(({ id }) => id === typeId);
  if (!type || shadeIds.some((id) => attributes.values.get(id)?.type !== type)) return GONE;
  if (!name) {
    const grouped = shadeIds.filter((id) => attributes.values.get(id)?.groupId);
    await setGroups(tx, new Map(grouped.map((id) => [id, null])));
    return success(grouped.length);
  }

  const known = new NameIndex(type.values, attributes.history.formerValues).get(name);
  const above = attributes.values.get(known?.groupId ?? 0);
  if (known && above)
    return failure(
      'group-too-deep',
      `“${known.name}” is itself grouped under “${above.name}”. Choose that, or another.`,
      field,
    );
  const chosen = new Set<number | null>(shadeIds.filter((id) => id !== known?.id));
  if (chosen.size === 0)
    return failure('own-group', `“${known?.name}” cannot be grouped under itself.`, field);

  const head = { typeId, name, lowerBound: null, upperBound: null };
  const headId =
    known?.id ?? (await insertValue(tx, { ...head, slug: valueSlugs(attributes, type).take(head) }));
  const shades = type.values.filter(({ id, groupId }) => chosen.has(id) || chosen.has(groupId));
  await setGroups(tx, new Map(shades.map(({ id }) => [id, headId])));
  return success(shades.length);
}

/** Makes all of the groups or none, and counts the shades. */
export function groupShades(db: Database, typeId: number, groupings: Grouping[]): Promise<Result<number>> {
  return editFilters(db, async (tx) => {
    let count = 0;
    for (const grouping of groupings) {
      const placed = await placeShades(tx, typeId, grouping);
      if (!placed.ok) return placed;
      count += placed.value;
    }
    return success(count);
  });
}
