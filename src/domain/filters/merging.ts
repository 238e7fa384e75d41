import { twinKey } from '../catalog/names.js';
import type { Attributes, AttributeType, AttributeValue } from './attributes.js';
import { NameIndex } from './name-index.js';
import { valueSlugs } from './stored-slugs.js';

/** Each value that goes, and the one that takes its products. */
export type Successors = ReadonlyMap<AttributeValue, AttributeValue>;

export interface TypeMerge {
  successors: Successors;
  /** The values that the other filter lacks, with their slugs there. */
  moved: { id: number; slug: string }[];
}

/** A value joins the one that a product with its name would join. */
export function planTypeMerge(
  attributes: Attributes,
  source: AttributeType,
  target: AttributeType,
): TypeMerge {
  const names = new NameIndex(target.values, attributes.history.formerValues);
  const slugs = valueSlugs(attributes, target);
  const successors = new Map<AttributeValue, AttributeValue>();
  const moved = source.values.flatMap((value) => {
    const known = names.get(value.name);
    if (known) successors.set(value, known);
    return known ? [] : { id: names.add(value).id, slug: slugs.take(value, value.slug) };
  });
  return { successors, moved };
}

/**
 * The group of each shade that is left after a merge. Shades follow the colour that they were under, and a value in
 * no group takes that of its twin. Groups stay one level deep.
 */
export function groupsAfterMerge(
  values: readonly AttributeValue[],
  successors: Successors,
): Map<number, number> {
  const successorIds = new Map([...successors].map(([source, target]) => [source.id, target.id]));
  const groups = new Map<number, number>();
  const headOf = (id: number): number => {
    const group = groups.get(id);
    return group === undefined ? id : headOf(group);
  };
  function place(id: number, groupId: number | null): void {
    if (groupId === null || groups.has(id)) return;
    const head = headOf(successorIds.get(groupId) ?? groupId);
    if (head !== id) groups.set(id, head);
  }

  for (const value of values) if (!successors.has(value)) place(value.id, value.groupId);
  const heads = new Set(groups.values());
  for (const [source, target] of successors) {
    if (!heads.has(target.id) && twinKey(source.name) === twinKey(target.name))
      place(target.id, source.groupId);
  }
  return new Map([...groups.keys()].map((id) => [id, headOf(id)]));
}
