import type { Scope } from '../catalog/listing.js';
import type { AttributeType } from './attributes.js';
import type { FacetIndex, Holders } from './facet-index.js';
import { FacetTally } from './facet-tally.js';
import { groupByType, type Selection } from './filter-path.js';
import { RecordSet } from './product-set.js';

// A product counts only if it passes all ticked types but at most one, so of any two it has one. Reading a
// record is what takes time, and these functions use the two rarest types to read as few as they can.

export interface FacetCounts {
  /** By value id: the products that ticking it alone in its type would give. */
  counts: Int32Array;
  /** Products that pass the whole selection. */
  total: number;
  /** Of a search's matches, those that pass, in the same order. */
  passing?: Int32Array;
}

interface Ticked {
  type: AttributeType;
  lists: Holders[];
}

/** How many records can be marked in the time that it takes to read one. */
const MARKS_PER_READ = 20;

function productsIn(lists: Holders[]): number {
  return lists.reduce((sum, { products }) => sum + products, 0);
}

function rarestFirst(index: FacetIndex, selection: Selection): Ticked[] {
  return [...groupByType(selection)]
    .map(([type, ticked]) => ({ type, lists: ticked.flatMap(({ id }) => index.byValue.get(id) ?? []) }))
    .sort((a, b) => productsIn(a.lists) - productsIn(b.lists));
}

/** The holders of the rarest type give every count but that type's own, and those of the next give these. */
function countWholeShop(
  index: FacetIndex,
  [rarest, next]: Ticked[],
  newTally: () => FacetTally,
): FacetCounts {
  const tally = newTally();
  if (!rarest) {
    for (const [id, { products }] of index.byValue) tally.counts[id] = products;
    return { counts: tally.counts, total: index.size };
  }
  if (next && productsIn([...rarest.lists, ...next.lists]) > index.size) return tally.addAll();

  tally.addHolders(rarest.lists);
  const others = next && newTally().addHolders(next.lists);
  for (const { id } of rarest.type.values) {
    tally.counts[id] = (others ? others.counts[id] : index.byValue.get(id)?.products) ?? 0;
  }
  return tally;
}

/** Undefined when marking them would cost more than it saves. */
function worthReading(index: FacetIndex, [rarest, next]: Ticked[], inScope: number): RecordSet | undefined {
  if (!rarest || !next) return undefined;
  const lists = [...rarest.lists, ...next.lists];
  const marks = productsIn(lists);
  const readsSaved = inScope * (1 - marks / index.size);
  return marks < readsSaved * MARKS_PER_READ ? RecordSet.of(index, lists) : undefined;
}

export function countFacets(
  index: FacetIndex,
  scope: Scope,
  selection: Selection,
  maxValueId: number,
): FacetCounts {
  const newTally = (): FacetTally => new FacetTally(index, selection, maxValueId);
  const ticked = rarestFirst(index, selection);
  if (scope.kind === 'everything') return countWholeShop(index, ticked, newTally);
  const tally = newTally();
  if (scope.kind === 'categories') {
    const lists = scope.categoryIds.flatMap((id) => index.byCategory.get(id) ?? []);
    return tally.addHolders(lists, worthReading(index, ticked, productsIn(lists)));
  }
  const passing = tally.addEach(scope.ids);
  return { counts: tally.counts, total: tally.total, passing };
}
