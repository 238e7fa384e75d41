import type { Coverage, Scope } from '../catalog/listing.js';
import type { Attributes } from './attributes.js';
import type { FacetIndex } from './facet-index.js';
import { PRODUCT_ID, REPLACED, valueIdsOf } from './index-entry.js';

/** A larger listing is judged by a sample of about this many products. */
export const COVERAGE_SAMPLE = 200;

/** `sample` has the value ids of each product. */
export function coverageOf({ values }: Attributes, sample: readonly (readonly number[])[]): Coverage {
  const products = new Map<number, number>();
  const lastCounted = new Map<number, unknown>();
  for (const valueIds of sample) {
    for (const id of valueIds) {
      const type = values.get(id)?.type;
      if (!type || type.field || lastCounted.get(type.id) === valueIds) continue;
      lastCounted.set(type.id, valueIds);
      products.set(type.id, (products.get(type.id) ?? 0) + 1);
    }
  }
  return new Map([...products].map(([typeId, count]) => [typeId, count / sample.length]));
}

function evenlyFrom(lists: Int32Array[]): number[] {
  const step = Math.ceil(lists.reduce((sum, { length }) => sum + length, 0) / COVERAGE_SAMPLE);
  const taken: number[] = [];
  let at = 0;
  for (const list of lists) {
    for (; at < list.length; at += step) taken.push(list[at] as number);
    at -= list.length;
  }
  return taken;
}

function sampledOffsets(index: FacetIndex, scope: Scope): number[] {
  if (scope.kind === 'matches') return evenlyFrom([scope.ids]).map((id) => index.offsets[id] ?? 0);
  const lists =
    scope.kind === 'categories'
      ? scope.categoryIds.flatMap((id) => index.byCategory.get(id) ?? [])
      : [index.everything];
  return evenlyFrom(lists.map(({ items, length }) => items.subarray(0, length)));
}

export function sampleOf(index: FacetIndex, scope: Scope): number[][] {
  const entries = index.entries.items;
  return [...new Set(sampledOffsets(index, scope))]
    .filter((offset) => offset && entries[offset + PRODUCT_ID] !== REPLACED)
    .map((offset) => valueIdsOf(entries, offset));
}
