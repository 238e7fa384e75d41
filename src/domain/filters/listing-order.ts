import quickselect from 'quickselect';
import type { Paging } from '../../platform/paging.js';
import type { Sort } from '../catalog/listing.js';
import type { Keyed } from './sort-keys.js';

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
 * Finds a page among a listing's products, without sorting them all. Equal products are ordered by id, so that they
 * keep their places from page to page. By name, only the first letters are known here, so the stretch has all
 * products that begin as the page's do, and the database orders them.
 */
export function findStretch({ ids, keys, idLimit }: Keyed, sort: Sort | undefined, paging: Paging): Stretch {
  const end = Math.min(ids.length, paging.offset + paging.pageSize);
  if (end <= paging.offset) return { ids: [], skipped: 0 };
  const idWay = sort === 'price-desc' ? -1 : 1;
  const keyAt = (at: number): number => keys[at] as number;
  const idAt = (at: number): number => ids[at] as number;

  // The id is added as a fraction. Rounding may make two sums equal, but never puts them in the wrong order.
  const idShare = sort === 'name' ? 0 : idWay / idLimit;
  const sums = new Float64Array(ids.length);
  for (let at = 0; at < sums.length; at++) sums[at] = keyAt(at) + idAt(at) * idShare;
  const lowest = nthLowest(sums, paging.offset, 0);
  const highest = nthLowest(sums, end - 1, paging.offset);

  const stretch: number[] = [];
  let before = 0;
  for (let at = 0; at < ids.length; at++) {
    const sum = keyAt(at) + idAt(at) * idShare;
    if (sum < lowest) before++;
    else if (sum <= highest) stretch.push(at);
  }
  if (sort !== 'name') stretch.sort((a, b) => keyAt(a) - keyAt(b) || idWay * (idAt(a) - idAt(b)));
  return { ids: stretch.map(idAt), skipped: paging.offset - before };
}
