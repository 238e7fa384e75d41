import type { Db } from '../../db/database.js';
import type { Listing, ListingQuery } from '../../domain/catalog/listing.js';
import type { Attributes } from '../../domain/filters/attributes.js';
import { countFacets } from '../../domain/filters/facet-counts.js';
import { FacetIndex } from '../../domain/filters/facet-index.js';
import { paging } from '../../platform/paging.js';
import { type InTurn, takeTurns } from '../../platform/take-turns.js';
import { findCards } from '../../repositories/catalog/cards.js';
import { findPageCards } from '../../repositories/catalog/listing-pages.js';
import type { Revisions, Watched } from '../system/revisions.js';
import { followListings } from './facet-sync.js';
import { listBySql } from './sql-listing.js';

export interface Listings {
  list(query: ListingQuery): Promise<Listing>;
  /** Loads the facet index now, rather than at the first listing. */
  warm(): Promise<unknown>;
}

/** However many shoppers arrive while the index loads, the rest of the pool stays free for it and for checkouts. */
const SQL_QUERIES_AT_ONCE = 2;

export async function createListings(
  db: Db,
  revisions: Revisions,
  attributes: Watched<Attributes>,
): Promise<Listings> {
  const facetIndex = await followListings(db, revisions, attributes);
  const inTurn = takeTurns(SQL_QUERIES_AT_ONCE);

  async function listByIndex(index: FacetIndex, query: ListingQuery): Promise<Listing> {
    const { scope, selection, sort, page, pageSize } = query;
    const { counts, total, passing } = countFacets(index, scope, selection, attributes.current.maxValueId);
    const pages = paging(page, pageSize, total);
    const cards =
      passing && !sort
        ? await findCards(db, [...passing.subarray(pages.offset, pages.offset + pageSize)])
        : await findPageCards(db, { scope, selection, sort, paging: pages, catalogSize: index.size });
    return { cards, paging: pages, counts };
  }

  /** If the index is loaded before SQL has answered, it answers instead, and the queries still waiting are dropped. */
  async function listWhileLoading(query: ListingQuery): Promise<Listing> {
    const answered = new AbortController();
    const unlessAnswered: InTurn = (work) =>
      inTurn(() => {
        answered.signal.throwIfAborted();
        return work();
      });
    const first = await Promise.race([
      listBySql(db, attributes.current, query, unlessAnswered),
      facetIndex.current(),
    ]).finally(() => answered.abort());
    return first instanceof FacetIndex ? listByIndex(first, query) : first;
  }

  async function list(query: ListingQuery): Promise<Listing> {
    const index = await facetIndex.unlessLoading();
    return index ? listByIndex(index, query) : listWhileLoading(query);
  }

  return { list, warm: facetIndex.current };
}
