import type { Db } from '../../db/database.js';
import type { Listing, ListingQuery } from '../../domain/catalog/listing.js';
import type { Attributes } from '../../domain/filters/attributes.js';
import { groupByType } from '../../domain/filters/filter-path.js';
import { paging } from '../../platform/paging.js';
import type { InTurn } from '../../platform/take-turns.js';
import { findCards } from '../../repositories/catalog/cards.js';
import {
  countAssociations,
  countRanges,
  type Filtered,
  findFilteredPage,
} from '../../repositories/filters/associations.js';

/** An option is counted under the ticks of the other types, so each ticked type needs a query without its own. */
async function countOptions(
  db: Db,
  attributes: Attributes,
  filtered: Filtered,
  inTurn: InTurn,
): Promise<Int32Array> {
  const { scope, selection } = filtered;
  const underAllTicks = [
    inTurn(() => countAssociations(db, filtered)),
    inTurn(() => countRanges(db, filtered, attributes.ranges)),
  ];
  const underOtherTicks = [...groupByType(selection).keys()].map((type) => {
    const others = { scope, selection: selection.filter((value) => value.type !== type) };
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

/** Answers a listing without the facet index. Each query that may read much of the catalogue runs `inTurn`. */
export async function listBySql(
  db: Db,
  attributes: Attributes,
  query: ListingQuery,
  inTurn: InTurn,
): Promise<Listing> {
  const { sort, page, pageSize } = query;
  const [counts, { total, ids }] = await Promise.all([
    countOptions(db, attributes, query, inTurn),
    inTurn(() => findFilteredPage(db, query, { sort, limit: pageSize, offset: (page - 1) * pageSize })),
  ]);
  return { cards: await findCards(db, ids), paging: paging(page, pageSize, total), counts };
}
