import type { BrowsedScope } from '../catalog/listing.js';
import type { AttributeType } from './attributes.js';
import type { FacetIndex, ProductList } from './facet-index.js';
import { FacetTally } from './facet-tally.js';
import { groupByType, type Selection } from './filter-path.js';
import { isOwnRange } from './own-range.js';
import { ProductSet } from './product-set.js';

// Reading a product's entry is what takes time, so these functions choose as few products as they can for the tally.
// A product that misses two ticked types counts for nothing. Every product that matters therefore passes at least
// one of the two rarest ticked types, which are those whose ticks have the fewest products.

interface TickedType {
  type: AttributeType;
  /** One list for each ticked value. */
  lists: ProductList[];
}

/** About this many products can be marked in a `ProductSet` in the time that one entry takes to read. */
const MARKS_PER_READ = 20;

function productsIn(lists: ProductList[]): number {
  return lists.reduce((sum, { products }) => sum + products, 0);
}

function rarestFirst(index: FacetIndex, selection: Selection): TickedType[] {
  return [...groupByType(selection)]
    .map(([type, ticked]) => ({ type, lists: ticked.flatMap(({ id }) => index.byValue.get(id) ?? []) }))
    .sort((a, b) => productsIn(a.lists) - productsIn(b.lists));
}

/**
 * The products that pass the rarest ticked type give the counts of every other type. Its own counts ignore its ticks,
 * so they come from the products that pass the next rarest.
 */
function countWholeShop(
  index: FacetIndex,
  [rarest, next]: TickedType[],
  newTally: (expected?: number) => FacetTally,
): FacetTally {
  if (!rarest || (next && productsIn([...rarest.lists, ...next.lists]) > index.size))
    return newTally().addAll();

  const tally = newTally(productsIn(rarest.lists)).addLists(rarest.lists);
  const others = next && newTally().addLists(next.lists);
  for (const { id } of rarest.type.values) {
    tally.counts[id] = (others ? others.counts[id] : index.byValue.get(id)?.products) ?? 0;
  }
  return tally;
}

/** The products that pass one of the two rarest types. Undefined when marking them would cost more than it saves. */
function worthReading(
  index: FacetIndex,
  [rarest, next]: TickedType[],
  inScope: number,
): ProductSet | undefined {
  if (!rarest || !next) return undefined;
  const lists = [...rarest.lists, ...next.lists];
  const marks = productsIn(lists);
  const readsSaved = inScope * (1 - marks / index.size);
  return marks < readsSaved * MARKS_PER_READ ? ProductSet.of(index, lists) : undefined;
}

/** With nothing ticked every product passes, and the index already has the counts. */
export function countUnfiltered({ byValue }: FacetIndex, maxValueId: number): Int32Array {
  const counts = new Int32Array(maxValueId + 1);
  for (const [id, { products }] of byValue) counts[id] = products;
  return counts;
}

/** Counts the whole shop or some categories. A search's matches are few enough to be read as they come. */
export function countFacets(
  index: FacetIndex,
  scope: BrowsedScope,
  selection: Selection,
  maxValueId: number,
): FacetTally {
  const newTally = (expected?: number): FacetTally => new FacetTally(index, selection, maxValueId, expected);
  // The index has no list of the products in a shopper's own range, so nothing can be skipped.
  const ticked = selection.some(isOwnRange) ? [] : rarestFirst(index, selection);
  if (scope.kind === 'everything') return countWholeShop(index, ticked, newTally);
  const lists = scope.categoryIds.flatMap((id) => index.byCategory.get(id) ?? []);
  const inScope = productsIn(lists);
  return newTally(inScope).addLists(lists, worthReading(index, ticked, inScope));
}
