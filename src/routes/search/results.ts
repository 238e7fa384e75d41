import type { Request, Response } from 'express';
import type { Card, MatchScope } from '../../domain/catalog/listing.js';
import type { AttributeValue } from '../../domain/filters/attributes.js';
import { filterPath } from '../../domain/filters/filter-path.js';
import { ownRange } from '../../domain/filters/own-range.js';
import { takePrice } from '../../domain/search/price-words.js';
import {
  FEW_MATCHES,
  MAX_QUERY_LENGTH,
  MAX_QUERY_WORDS,
  MODES,
  type Mode,
  tidyQuery,
} from '../../domain/search/query.js';
import type { Locale } from '../../domain/settings/locale.js';
import { message } from '../../platform/translation.js';
import { type Query, withQuery } from '../../platform/urls.js';
import { findFrontPageCards } from '../../repositories/catalog/cards.js';
import type { Results } from '../../services/search/search.js';
import type { Services } from '../../services/services.js';
import { queryText, withChangedQuery } from '../../web/forms/request.js';
import { HttpError } from '../../web/rendering/http-error.js';
import type { ListingPage } from '../../web/rendering/listing-page.js';

export type SearchServices = Pick<Services, 'attributes' | 'db' | 'search' | 'settings'>;

const OTHER_KINDS = ['categories', 'pages'] as const;
const PRODUCTS_OFFERED = 4;
/** A page is filled from this many partial matches, since some may be hidden as sold out. */
const FILLER_SAMPLE = 200;

/** What a request searched for, and what was found. */
export interface SearchRun {
  typed: string;
  /** The range of prices that the typed words asked for. They are then left out of `query`. */
  price: AttributeValue | undefined;
  query: { q: string; mode: Mode | undefined; exact: 1 | undefined };
  /** The tab that was asked for, when it is not the products. */
  kind: (typeof OTHER_KINDS)[number] | undefined;
  title: string;
  results: Results;
}

export function typedQuery(req: Request): string {
  const query = tidyQuery(queryText(req, 'q'));
  if (query.length <= MAX_QUERY_LENGTH) return query;
  throw new HttpError(400, message('Search for at most {max} characters.', { max: MAX_QUERY_LENGTH }));
}

/** Parts a query into its words and a price filter, if it asks for a price and the shop has such a filter. */
export function readPrice(
  { attributes, settings }: SearchServices,
  typed: string,
): { q: string; price?: AttributeValue } {
  const type = attributes.current.types.find(({ field }) => field === 'price');
  const priced = type && takePrice(typed, settings.shop);
  return priced
    ? { q: priced.words, price: ownRange(type, priced.ends, settings.shop.digits) }
    : { q: typed };
}

export async function runSearch(services: SearchServices, req: Request): Promise<SearchRun> {
  const { search, settings } = services;
  const typed = typedQuery(req);
  const mode = MODES.find((known) => known === queryText(req, 'mode'));
  const asTyped = queryText(req, 'exact') === '1';
  const { q, price } = asTyped ? { q: typed, price: undefined } : readPrice(services, typed);
  const { t } = settings.locale;
  return {
    typed,
    price,
    query: { q, mode, exact: asTyped ? 1 : undefined },
    kind: OTHER_KINDS.find((known) => known === queryText(req, 'kind')),
    title: q ? t('Search for “{query}”', { query: q }) : t('Search'),
    results: await search.find(q, { mode, asTyped }),
  };
}

/** Partial matches are counted, filtered and sorted only when no product has all of the words, or any word will do. */
function countedMatches({ query, results }: SearchRun): number {
  return query.mode !== 'any' && results.complete > 0 ? results.complete : results.ids.length;
}

function searchLocals(search: SearchRun): ListingPage['locals'] {
  const { typed, price, query, kind, title, results } = search;
  return {
    title,
    searched: typed,
    isPriced: price !== undefined,
    productCount: countedMatches(search),
    mode: query.mode,
    kind,
    results,
    maxWords: MAX_QUERY_WORDS,
    searchPath: (changes: Query) => withQuery('/search', { ...query, ...changes }),
  };
}

/** Where the same search is with its price in the address, as a filter. A price alone lists all products. */
export function pricedPath(req: Request, { query }: SearchRun, price: AttributeValue): string {
  const path = query.q ? req.path : req.path.replace(/^\/search/i, '/products');
  return withChangedQuery(req, filterPath(path.replace(/\/$/, ''), [price]), { q: query.q });
}

/** Lists the categories or pages that were found. Filters do not apply to them. */
export function showOtherTab(res: Response, search: SearchRun): void {
  res.render('search/places', searchLocals(search));
}

function partialMatchHeading({ t }: Locale, { ids, complete }: Results): (card: Card) => string | undefined {
  const partial = ids.subarray(complete);
  const heading = t('Matches for some of your words');
  return ({ id }) => (partial.includes(id) ? heading : undefined);
}

export async function searchListing(
  { db, settings }: SearchServices,
  search: SearchRun,
): Promise<ListingPage> {
  const { query, results } = search;
  const offered = results.ids.length > 0 ? [] : await findFrontPageCards(db, settings.shop, PRODUCTS_OFFERED);
  const { ids, ranks, named } = results;
  const stretch = (from: number, to?: number): MatchScope => ({
    kind: 'matches',
    ids: ids.subarray(from, to),
    ranks: ranks.subarray(from, to),
    named,
  });
  const counted = countedMatches(search);
  return {
    basePath: '/search',
    scope: stretch(0, counted),
    filler:
      counted < ids.length
        ? { scope: stretch(counted, counted + FILLER_SAMPLE), upTo: FEW_MATCHES }
        : undefined,
    view: 'search/products',
    locals: { ...searchLocals(search), offered },
    query,
    headingOf: query.mode ? undefined : partialMatchHeading(settings.locale, results),
  };
}
