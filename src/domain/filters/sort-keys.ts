import type { Sort } from '../catalog/listing.js';
import type { FacetIndex, ProductList } from './facet-index.js';
import type { FacetTally } from './facet-tally.js';
import {
  FEATURED,
  isSoldOut,
  NAME_PREFIX,
  PRODUCT_ID,
  priceOf,
  RATING,
  RATING_COUNT,
  REPLACED,
  UNITS_SOLD,
  wideNumberAt,
} from './index-entry.js';

/** A listing's products, in no order, and the sort key of each. */
export interface Keyed {
  ids: Int32Array;
  keys: Float64Array;
  /** Every id is lower than this. */
  idLimit: number;
}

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

/** `ranks` are a search's, one for each product that the tally passed. */
export function keysOfTally(
  index: FacetIndex,
  { offsets, variants }: FacetTally,
  sort: Sort | undefined,
  ranks?: Int32Array,
): Keyed {
  const entries = index.entries.items;
  const key = KEYS[sort ?? (ranks ? 'relevance' : 'featured')];
  const ids = new Int32Array(offsets.length);
  const keys = new Float64Array(offsets.length);
  for (let at = 0; at < ids.length; at++) {
    const offset = offsets.items[at] as number;
    ids[at] = entries[offset + PRODUCT_ID] as number;
    keys[at] = key(entries, offset, variants.items[at] as number, ranks ? (ranks[at] as number) : 0);
  }
  return { ids, keys, idLimit: index.offsets.length };
}

/** One key of every product, by id. It is up to date with the first `read` items of the index's list. */
interface Column {
  keys: Float64Array;
  read: number;
}

/** An index starts a new list when it is compacted, and its columns then start afresh too. */
const columnsByList = new WeakMap<ProductList, Map<Key, Column>>();

/** An edit adds its product to the end of the list, so only that end has to be read. */
function columnOf({ everything, entries, offsets }: FacetIndex, key: Key): Float64Array {
  const columns = columnsByList.get(everything) ?? new Map<Key, Column>();
  const known = columns.get(key);
  const column =
    known?.keys.length === offsets.length ? known : { keys: new Float64Array(offsets.length), read: 0 };
  columnsByList.set(everything, columns.set(key, column));
  for (; column.read < everything.length; column.read++) {
    const offset = everything.items[column.read] as number;
    const id = entries.items[offset + PRODUCT_ID] as number;
    if (id !== REPLACED) column.keys[id] = key(entries.items, offset, 0, 0);
  }
  return column.keys;
}

/** With nothing ticked each card stands for its first variant, so the keys are kept, and no entry is read. */
export function keysOfWholeShop(index: FacetIndex, sort: Sort | undefined): Keyed {
  const column = columnOf(index, KEYS[sort ?? 'featured']);
  const { offsets, size } = index;
  const ids = new Int32Array(size);
  const keys = new Float64Array(size);
  for (let id = 0, at = 0; at < size; id++) {
    if (offsets[id] === 0) continue;
    ids[at] = id;
    keys[at++] = column[id] as number;
  }
  return { ids, keys, idLimit: index.offsets.length };
}
