import type { Db } from '../../db/database.js';
import type { Card, Scope, Sort } from '../../domain/catalog/listing.js';
import type { Attributes } from '../../domain/filters/attributes.js';
import { countFacets } from '../../domain/filters/facet-counts.js';
import type { Selection } from '../../domain/filters/filter-path.js';
import { type Paging, paging } from '../../platform/paging.js';
import { findCards } from '../../repositories/catalog/cards.js';
import { findPageCards } from '../../repositories/catalog/listing-pages.js';
import type { Revisions, Watched } from '../system/revisions.js';
import { followListings } from './facet-sync.js';

export interface ListingQuery {
  scope: Scope;
  selection: Selection;
  /** Unset: best match first for a search, featured first elsewhere. */
  sort: Sort | undefined;
  page: number;
  pageSize: number;
}

export interface Listing {
  cards: Card[];
  paging: Paging;
  /** By attribute value id. */
  counts: Int32Array;
}

export interface Listings {
  list(query: ListingQuery): Promise<Listing>;
  /** Reads the facet index now, so that the first shopper need not wait for it. */
  warm(): Promise<unknown>;
}

export async function createListings(
  db: Db,
  revisions: Revisions,
  attributes: Watched<Attributes>,
): Promise<Listings> {
  const currentIndex = await followListings(db, revisions, attributes);

  async function list({ scope, selection, sort, page, pageSize }: ListingQuery): Promise<Listing> {
    const index = await currentIndex();
    const { counts, total, passing } = countFacets(index, scope, selection, attributes.current.maxValueId);
    const pages = paging(page, pageSize, total);
    const cards =
      passing && !sort
        ? await findCards(db, [...passing.subarray(pages.offset, pages.offset + pageSize)])
        : await findPageCards(db, { scope, selection, sort, paging: pages, catalogSize: index.size });
    return { cards, paging: pages, counts };
  }

  return { list, warm: currentIndex };
}
