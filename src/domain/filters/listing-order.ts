import quickselect from 'quickselect';
import type { Paging } from '../../platform/paging.js';
import type { Sort } from '../catalog/listing.js';
import type { FacetIndex } from './facet-index.js';
import type { FacetTally } from './facet-tally.js';
import {
  FEATURED,
  isSoldOut,
  NAME_PREFIX,
  PRODUCT_ID,
  priceOf,
  RATING,
  RATING_COUNT,
  UNITS_SOLD,
  wideNumberAt,
} from './index-entry.js';

/** A whole number for a product and its card's variant. The lowest comes first. `rank` is a search's. */
type Key = (entries: Int32Array, offset: number, variant: number, rank: number) => number;

/** Sales beyond this break no more ties, which leaves room in a key for a million ranks. */
export const MAX_TELLING_SALES = 2 ** 24 - 1;

const KEYS: Record<Sort | 'featured' | 'relevance', Key> = {
  featured: (entries, offset, variant) =>
    (isSoldOut(entries, offset, variant) ? 2 : 0) - (entries[offset + FEATURED] as number),
  relevance: (entries, offset, variant, rank) =>
    (2 * rank + (isSoldOut(entries, offset, variant) ? 1 : 0)) * (MAX_TELLING_SALES + 1) -
    Math.min(entries[offset + UNITS_SOLD] as number, MAX_TELLING_SALES),
  'price-asc': priceOf,
  'price-desc': (entries, offset, variant) => -priceOf(entries, offset, variant),
  newest: (entries, offset) => -(entries[offset + PRODUCT_ID] as number),
  name: (entries, offset) => wideNumberAt(entries, offset + NAME_PREFIX),
  rating: (entries, offset) =>
    -((entries[offset + RATING] as number) * 2 ** 31 + (entries[offset + RATING_COUNT] as number)),
  popular: (entries, offset) => -(entries[offset + UNITS_SOLD] as number),
};

/** A stretch of a listing that holds the page. It is longer than the page where keys at its ends are equal. */
export interface Stretch {
  ids: number[];
  /** How many of them come before the page. */
  skipped: number;
}

function nthLowest(keys: Float64Array, place: number, from: number): number {
  // The library only reads and swaps items, which a typed array allows too.
  quickselect(keys as unknown as number[], place, from);
  return keys[place] as number;
}

/**
 * Finds a page among the products that a tally passed, without sorting them all. Equal products are ordered by id,
 * so that they keep their places from page to page. By name, only the first letters are known here, so the stretch
 * has all products that begin as the page's do, and the database orders them.
 */
export function findStretch(
  index: FacetIndex,
  { offsets, variants }: FacetTally,
  { sort, ranks, paging }: { sort: Sort | undefined; ranks: Int32Array | undefined; paging: Paging },
): Stretch {
  const end = Math.min(offsets.length, paging.offset + paging.pageSize);
  if (end <= paging.offset) return { ids: [], skipped: 0 };
  const entries = index.entries.items;
  const key = KEYS[sort ?? (ranks ? 'relevance' : 'featured')];
  const idWay = sort === 'price-desc' ? -1 : 1;
  const keyAt = (at: number): number =>
    key(
      entries,
      offsets.items[at] as number,
      variants.items[at] as number,
      ranks ? (ranks[at] as number) : 0,
    );
  const idAt = (at: number): number => entries[(offsets.items[at] as number) + PRODUCT_ID] as number;

  // The id is added as a fraction. Rounding may make two sums equal, but never puts them in the wrong order.
  const idShare = sort === 'name' ? 0 : idWay / index.offsets.length;
  const sums = new Float64Array(offsets.length);
  for (let at = 0; at < sums.length; at++) sums[at] = keyAt(at) + idAt(at) * idShare;
  const shuffled = sums.slice();
  const lowest = nthLowest(shuffled, paging.offset, 0);
  const highest = nthLowest(shuffled, end - 1, paging.offset);

  const stretch: number[] = [];
  let before = 0;
  for (let at = 0; at < sums.length; at++) {
    const sum = sums[at] as number;
    if (sum < lowest) before++;
    else if (sum <= highest) stretch.push(at);
  }
  if (sort !== 'name') stretch.sort((a, b) => keyAt(a) - keyAt(b) || idWay * (idAt(a) - idAt(b)));
  return { ids: stretch.map(idAt), skipped: paging.offset - before };
}
