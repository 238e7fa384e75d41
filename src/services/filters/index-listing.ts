import type { Db } from '../../db/database.js';
import type { Choice, Listing, ListingQuery, MatchScope } from '../../domain/catalog/listing.js';
import type { Navigation } from '../../domain/catalog/navigation.js';
import { CategoryCounts } from '../../domain/filters/category-counts.js';
import { coverageOf, sampleOf } from '../../domain/filters/coverage.js';
import { countFacets, countUnfiltered } from '../../domain/filters/facet-counts.js';
import type { FacetIndex } from '../../domain/filters/facet-index.js';
import { FacetTally } from '../../domain/filters/facet-tally.js';
import {
  CATEGORIES_END,
  categoryIdsOf,
  HEADER_LENGTH,
  variantCountOf,
  variantIdOf,
} from '../../domain/filters/index-entry.js';
import { findStretch } from '../../domain/filters/listing-order.js';
import { type Keyed, keysOfTally, keysOfWholeShop } from '../../domain/filters/sort-keys.js';
import { variantChoice } from '../../domain/filters/variant-choice.js';
import { paging } from '../../platform/paging.js';
import { findChosenCards, findPageByName } from '../../repositories/catalog/cards.js';
import type { ShopNow } from './sql-listing.js';

interface Counted extends Pick<Listing, 'counts' | 'categoryCounts'> {
  passed: Keyed;
}

function countCategories(index: FacetIndex, { offsets }: FacetTally, navigation: Navigation): CategoryCounts {
  const entries = index.entries.items;
  const counts = new CategoryCounts(navigation);
  // Most products are in one category, and those are added together.
  const alone = new Map<number, number>();
  for (const offset of offsets.items.subarray(0, offsets.length)) {
    const first = entries[offset + HEADER_LENGTH] as number;
    if (entries[offset + CATEGORIES_END] === HEADER_LENGTH + 1) alone.set(first, (alone.get(first) ?? 0) + 1);
    else counts.add(categoryIdsOf(entries, offset), 1);
  }
  for (const [id, products] of alone) counts.add([id], products);
  return counts;
}

/** The matches that are in none of the categories are struck out, so that the others keep their places. */
function inCategories(index: FacetIndex, ids: Int32Array, categoryIds: readonly number[]): Int32Array {
  const wanted = new Set(categoryIds);
  return ids.map((id) => {
    const offset = index.offsets[id];
    return offset && categoryIdsOf(index.entries.items, offset).some((each) => wanted.has(each)) ? id : 0;
  });
}

function countMatches(
  index: FacetIndex,
  shop: ShopNow,
  scope: MatchScope,
  { selection, sort }: ListingQuery,
): Counted {
  const newTally = (): FacetTally =>
    new FacetTally(index, selection, shop.attributes.maxValueId, scope.ids.length);
  let tally = newTally();
  let places = tally.addIds(scope.ids);
  const categoryCounts = countCategories(index, tally, shop.navigation).byId;
  if (scope.categoryIds) {
    tally = newTally();
    places = tally.addIds(inCategories(index, scope.ids, scope.categoryIds));
  }
  if (scope.named?.variantIds.length || scope.named?.valueIds.length) {
    const choose = variantChoice(index, tally, scope.named);
    const { offsets, variants } = tally;
    for (let at = 0; at < offsets.length; at++)
      if (variantCountOf(index.entries.items, offsets.items[at] as number) > 1)
        variants.items[at] = choose(offsets.items[at] as number)[0] as number;
  }
  const ranks = places.items.subarray(0, places.length).map((place) => scope.ranks?.[place] ?? place);
  return { counts: tally.counts, categoryCounts, passed: keysOfTally(index, tally, sort, ranks) };
}

function count(index: FacetIndex, shop: ShopNow, query: ListingQuery): Counted {
  const { scope, selection, sort } = query;
  const { maxValueId } = shop.attributes;
  if (scope.kind === 'matches') return countMatches(index, shop, scope, query);
  if (scope.kind === 'everything' && selection.length === 0) {
    return {
      counts: countUnfiltered(index, maxValueId),
      categoryCounts: new Map(),
      passed: keysOfWholeShop(index, sort),
    };
  }
  const tally = countFacets(index, scope, selection, maxValueId);
  return { counts: tally.counts, categoryCounts: new Map(), passed: keysOfTally(index, tally, sort) };
}

/** A product that an edit has just taken out of the listing has no choice. */
export function choicesOf(
  index: FacetIndex,
  shop: ShopNow,
  { scope, selection }: ListingQuery,
  ids: number[],
): Choice[] {
  const tally = new FacetTally(index, selection, shop.attributes.maxValueId);
  const choose = variantChoice(index, tally, scope.kind === 'matches' ? scope.named : undefined);
  return ids.flatMap((productId) => {
    const offset = index.offsets[productId];
    const variantIds = offset
      ? choose(offset).map((variant) => variantIdOf(index.entries.items, offset, variant))
      : [];
    return variantIds.length > 0 ? { productId, variantIds } : [];
  });
}

export async function listByIndex(
  db: Db,
  shop: ShopNow,
  index: FacetIndex,
  query: ListingQuery,
): Promise<Listing> {
  const { scope, sort, page, pageSize } = query;
  const { passed, counts, categoryCounts } = count(index, shop, query);
  const coverage = coverageOf(shop.attributes, sampleOf(index, scope));
  const pages = paging(page, pageSize, passed.ids.length);
  const { ids, skipped } = findStretch(passed, sort, pages);
  const shown =
    sort === 'name'
      ? await findPageByName(db, ids, skipped, pageSize)
      : ids.slice(skipped, skipped + pageSize);
  const cards = await findChosenCards(db, choicesOf(index, shop, query, shown));
  return { cards, paging: pages, counts, categoryCounts, coverage };
}
