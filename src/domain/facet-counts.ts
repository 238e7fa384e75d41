import type { FacetIndex, Holders } from './facet-index.js';
import { FacetTally } from './facet-tally.js';
import { groupByType, type Selection } from './filter-path.js';
import type { Scope } from './listing.js';

export interface FacetCounts {
  /** By value id: the products that ticking it alone in its type would give. */
  counts: Int32Array;
  /** Products that pass the whole selection. */
  total: number;
  /** Of a search's matches, those that pass, in the same order. */
  passing?: Int32Array;
}

function productsIn(lists: Holders[]): number {
  return lists.reduce((sum, { products }) => sum + products, 0);
}

/**
 * A product counts only if it passes all ticked types but at most one. So the holders of the rarest type give
 * every count but that type's own, and the holders of any other type give those. The rest is never read.
 */
function countWholeShop(index: FacetIndex, selection: Selection, maxValueId: number): FacetCounts {
  const [rarest, next] = [...groupByType(selection)]
    .map(([type, ticked]) => ({ type, lists: ticked.flatMap(({ id }) => index.byValue.get(id) ?? []) }))
    .sort((a, b) => productsIn(a.lists) - productsIn(b.lists));
  const tally = new FacetTally(index, selection, maxValueId);
  if (!rarest) {
    for (const [id, { products }] of index.byValue) tally.counts[id] = products;
    return { counts: tally.counts, total: index.size };
  }
  if (next && productsIn([...rarest.lists, ...next.lists]) > index.size) return tally.addAll();

  tally.addHolders(rarest.lists);
  const others = next && new FacetTally(index, selection, maxValueId).addHolders(next.lists);
  for (const { id } of rarest.type.values) {
    tally.counts[id] = (others ? others.counts[id] : index.byValue.get(id)?.products) ?? 0;
  }
  return tally;
}

export function countFacets(
  index: FacetIndex,
  scope: Scope,
  selection: Selection,
  maxValueId: number,
): FacetCounts {
  if (scope.kind === 'everything') return countWholeShop(index, selection, maxValueId);
  const tally = new FacetTally(index, selection, maxValueId);
  if (scope.kind === 'categories') {
    return tally.addHolders(scope.categoryIds.flatMap((id) => index.byCategory.get(id) ?? []));
  }
  const passing = tally.addEach(scope.ids);
  return { counts: tally.counts, total: tally.total, passing };
}
