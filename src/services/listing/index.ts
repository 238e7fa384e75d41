import type { Db } from '../../db/database.js';
import type { Attributes } from '../../domain/attributes.js';
import type { FacetIndex } from '../../domain/facet-index.js';
import { FacetTally } from '../../domain/facet-tally.js';
import type { Selection } from '../../domain/filter-path.js';
import type { Card, Scope, Sort } from '../../domain/listing.js';
import { type Paging, paging } from '../../domain/paging.js';
import { findCards } from '../../repositories/cards.js';
import { findPageIds } from '../../repositories/listing-pages.js';
import type { Revisions, Watched } from '../revisions.js';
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

function idsIn(index: FacetIndex, scope: Scope): Int32Array | undefined {
  if (scope.kind === 'categories') return index.membersOf(scope.categoryIds);
  return scope.kind === 'matches' ? scope.ids : undefined;
}

export async function createListings(
  db: Db,
  revisions: Revisions,
  attributes: Watched<Attributes>,
): Promise<Listings> {
  const currentIndex = await followListings(db, revisions, attributes);

  async function list({ scope, selection, sort, page, pageSize }: ListingQuery): Promise<Listing> {
    const index = await currentIndex();
    const ids = idsIn(index, scope);
    const tally = new FacetTally(index, selection, attributes.current.maxValueId);
    const passing = ids ? tally.addEach(ids) : undefined;
    if (!ids) tally.addAll();

    const pages = paging(page, pageSize, tally.total);
    const pageIds =
      passing && scope.kind === 'matches' && !sort
        ? [...passing.subarray(pages.offset, pages.offset + pageSize)]
        : await findPageIds(db, { scope, selection, sort, paging: pages, catalogSize: index.size });
    return { cards: await findCards(db, pageIds), paging: pages, counts: tally.counts };
  }

  return { list, warm: currentIndex };
}
