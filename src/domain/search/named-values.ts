import { foldLatin } from '../../platform/slug.js';
import { twinKey } from '../catalog/names.js';
import type { Attributes, AttributeValue } from '../filters/attributes.js';
import { letterSizeOf } from '../filters/sizes.js';

const MAX_NAME_WORDS = 4;

/** Ids of filter values. */
interface ValueIndex {
  byName: Map<string, number[]>;
  /** By each word of a longer name, and by the colour that a shade is grouped under. */
  byPart: Map<string, number[]>;
}

const indexes = new WeakMap<Attributes, ValueIndex>();

function keyOf(name: string): string {
  const size = letterSizeOf(name);
  return size === undefined ? twinKey(foldLatin(name)) : `size ${size}`;
}

function partsOf({ name, groupId }: AttributeValue, { values }: Attributes): string[] {
  const words = letterSizeOf(name) === undefined ? name.split(/[\s/(),&]+/).filter(Boolean) : [];
  const group = groupId === null ? undefined : values.get(groupId);
  return [...(words.length > 1 ? words : []), ...(group ? [group.name] : [])];
}

function indexOf(attributes: Attributes): ValueIndex {
  const index: ValueIndex = { byName: new Map(), byPart: new Map() };
  function enter(map: Map<string, number[]>, name: string, id: number): void {
    const key = keyOf(name);
    if (!map.get(key)?.push(id)) map.set(key, [id]);
  }
  for (const value of attributes.values.values()) {
    if (value.type.field || value.type === attributes.brand) continue;
    enter(index.byName, value.name, value.id);
    for (const part of partsOf(value, attributes)) enter(index.byPart, part, value.id);
  }
  indexes.set(attributes, index);
  return index;
}

/**
 * The filter values that a query's words name, as sets of ids with the most telling first. So "navy blue" picks
 * Navy Blue before Blue, and "black" picks Black before Black/White.
 */
export function namedValues(words: readonly string[], attributes: Attributes): number[][] {
  const { byName, byPart } = indexes.get(attributes) ?? indexOf(attributes);
  const keys: string[] = [];
  for (let length = MAX_NAME_WORDS; length > 0; length--) {
    for (let from = 0; from + length <= words.length; from++) {
      keys.push(keyOf(words.slice(from, from + length).join(' ')));
    }
  }
  return [byName, byPart].flatMap((map) =>
    [...new Set(keys)].map((key) => map.get(key) ?? []).filter((ids) => ids.length > 0),
  );
}
