import { groupBy } from '../../platform/group-by.js';
import { twinKey } from '../catalog/names.js';
import type { Attributes, AttributeType, AttributeValue } from './attributes.js';

/** Each set has one name, differently written. Only a shop that began before twins were joined has any. */
export interface Twins {
  types: AttributeType[][];
  values: AttributeValue[][];
}

const found = new WeakMap<Attributes, Twins>();

function twinsAmong<Item extends { name: string }>(items: readonly Item[]): Item[][] {
  return [...groupBy(items, ({ name }) => twinKey(name)).values()].filter((set) => set.length > 1);
}

export function findTwins(attributes: Attributes): Twins {
  let twins = found.get(attributes);
  if (!twins) {
    const assigned = attributes.types.filter(({ field }) => !field);
    twins = { types: twinsAmong(assigned), values: assigned.flatMap(({ values }) => twinsAmong(values)) };
    found.set(attributes, twins);
  }
  return twins;
}
