import type { Card, Listing, ListingQuery, MatchScope } from '../../domain/catalog/listing.js';
import type { Navigation } from '../../domain/catalog/navigation.js';
import { FacetIndex } from '../../domain/filters/facet-index.js';
import type { Selection } from '../../domain/filters/filter-path.js';
import { type InTurn, takeTurns } from '../../platform/take-turns.js';
import { findChosenCards } from '../../repositories/catalog/cards.js';
import type { Watched } from '../system/revisions.js';
import type { IndexSources } from './facet-sync.js';
import { followListings } from './facet-sync.js';
import { choicesOf, listByIndex } from './index-listing.js';
import type { ShopNow } from './sql-listing.js';
import { listBySql } from './sql-listing.js';

export interface Listings {
  list(query: ListingQuery): Promise<Listing>;
  /** A few matches as a listing would show them, without its counts. */
  cards(scope: MatchScope, selection: Selection): Promise<Card[]>;
  /** Loads the facet index now, rather than at the first listing. */
  warm(): Promise<unknown>;
}

/** However many shoppers arrive while the index loads, the rest of the pool stays free for it and for checkouts. */
const SQL_QUERIES_AT_ONCE = 2;

export async function createListings(
  sources: IndexSources & { navigation: Watched<Navigation> },
): Promise<Listings> {
  const { db, attributes, navigation, settings } = sources;
  const facetIndex = await followListings(sources);
  const inTurn = takeTurns(SQL_QUERIES_AT_ONCE);

  function shopNow(): ShopNow {
    return {
      attributes: attributes.current,
      navigation: navigation.current,
      hideSoldOut: settings.shop.hideSoldOut,
    };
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
      listBySql(db, shopNow(), query, unlessAnswered),
      facetIndex.current(),
    ]).finally(() => answered.abort());
    return first instanceof FacetIndex ? listByIndex(db, shopNow(), first, query) : first;
  }

  async function list(query: ListingQuery): Promise<Listing> {
    const index = await facetIndex.unlessLoading();
    return index ? listByIndex(db, shopNow(), index, query) : listWhileLoading(query);
  }

  async function cards(scope: MatchScope, selection: Selection): Promise<Card[]> {
    const query = { scope, selection, sort: undefined, page: 1, pageSize: scope.ids.length };
    if (query.pageSize === 0) return [];
    const index = await facetIndex.unlessLoading();
    if (!index) return (await listWhileLoading(query)).cards;
    return findChosenCards(db, choicesOf(index, shopNow(), query, [...scope.ids]));
  }

  return { list, cards, warm: facetIndex.current };
}
