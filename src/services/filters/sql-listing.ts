import type { Db } from '../../db/database.js';
import type { Listing, ListingQuery } from '../../domain/catalog/listing.js';
import type { Navigation } from '../../domain/catalog/navigation.js';
import type { Attributes } from '../../domain/filters/attributes.js';
import { CategoryCounts } from '../../domain/filters/category-counts.js';
import { COVERAGE_SAMPLE, coverageOf } from '../../domain/filters/coverage.js';
import { groupByType } from '../../domain/filters/filter-path.js';
import { paging } from '../../platform/paging.js';
import type { InTurn } from '../../platform/take-turns.js';
import { findChosenCards } from '../../repositories/catalog/cards.js';
import {
  countAssociations,
  countByCategories,
  countRanges,
  type Filtered,
  sampleValues,
} from '../../repositories/filters/associations.js';
import { findFilteredPage } from '../../repositories/filters/filtered-page.js';

/** What a listing needs to know of the shop besides its products. */
export interface ShopNow {
  attributes: Attributes;
  navigation: Navigation;
  hideSoldOut: boolean;
}

/** An option is counted under the ticks of the other types, so each ticked type needs a query without its own. */
async function countOptions(
  db: Db,
  attributes: Attributes,
  filtered: Filtered,
  inTurn: InTurn,
): Promise<Int32Array> {
  const { selection } = filtered;
  const underAllTicks = [
    inTurn(() => countAssociations(db, filtered)),
    inTurn(() => countRanges(db, filtered, attributes.ranges)),
  ];
  const underOtherTicks = [...groupByType(selection).keys()].map((type) => {
    const others = { ...filtered, selection: selection.filter((value) => value.type !== type) };
    return inTurn(() =>
      type.field ? countRanges(db, others, type.values) : countAssociations(db, others, type),
    );
  });
  const counts = new Int32Array(attributes.maxValueId + 1);
  // The ticked types come last, so their counts replace the narrower ones made under all the ticks.
  for (const { valueId, products } of (await Promise.all([...underAllTicks, ...underOtherTicks])).flat()) {
    counts[valueId] = products;
  }
  return counts;
}

/** Like any filter's options, a search's categories are counted without their own ticks. */
async function countCategories(
  db: Db,
  navigation: Navigation,
  filtered: Filtered,
  inTurn: InTurn,
): Promise<CategoryCounts> {
  const counts = new CategoryCounts(navigation);
  if (filtered.scope.kind !== 'matches') return counts;
  const scope = { ...filtered.scope, categoryIds: undefined };
  const groups = await inTurn(() => countByCategories(db, { ...filtered, scope }));
  for (const { categoryIds, products } of groups) counts.add(categoryIds, products);
  return counts;
}

/** Answers a listing without the facet index. Each query that may read much of the catalogue runs `inTurn`. */
export async function listBySql(
  db: Db,
  shop: ShopNow,
  query: ListingQuery,
  inTurn: InTurn,
): Promise<Listing> {
  const { scope, selection, sort, page, pageSize } = query;
  const filtered = { scope, selection, hideSoldOut: shop.hideSoldOut };
  const [counts, { total, choices }, categories, sample] = await Promise.all([
    countOptions(db, shop.attributes, filtered, inTurn),
    inTurn(() => findFilteredPage(db, filtered, { sort, limit: pageSize, offset: (page - 1) * pageSize })),
    countCategories(db, shop.navigation, filtered, inTurn),
    inTurn(() => sampleValues(db, scope, COVERAGE_SAMPLE)),
  ]);
  return {
    cards: await findChosenCards(db, choices),
    paging: paging(page, pageSize, total),
    counts,
    categoryCounts: categories.byId,
    coverage: coverageOf(shop.attributes, sample),
  };
}
