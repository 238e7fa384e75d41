import type { Request, Response } from 'express';
import type { Card } from '../../domain/catalog/listing.js';
import { MAX_QUERY_LENGTH, MAX_QUERY_WORDS, MODES, type Mode, tidyQuery } from '../../domain/search/query.js';
import type { Locale } from '../../domain/settings/locale.js';
import { message } from '../../platform/translation.js';
import { type Query, withQuery } from '../../platform/urls.js';
import { findFrontPageCards } from '../../repositories/catalog/cards.js';
import type { Results } from '../../services/search/search.js';
import type { Services } from '../../services/services.js';
import { queryText } from '../../web/forms/request.js';
import { HttpError } from '../../web/rendering/http-error.js';
import type { ListingPage } from '../../web/rendering/listing-page.js';

export type SearchServices = Pick<Services, 'db' | 'search' | 'settings'>;

const OTHER_KINDS = ['categories', 'pages'] as const;
const PRODUCTS_OFFERED = 4;

/** What a request searched for, and what was found. */
export interface SearchRun {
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

export async function runSearch({ search, settings }: SearchServices, req: Request): Promise<SearchRun> {
  const q = typedQuery(req);
  const mode = MODES.find((known) => known === queryText(req, 'mode'));
  const asTyped = queryText(req, 'exact') === '1';
  const { t } = settings.locale;
  return {
    query: { q, mode, exact: asTyped ? 1 : undefined },
    kind: OTHER_KINDS.find((known) => known === queryText(req, 'kind')),
    title: q ? t('Search for “{query}”', { query: q }) : t('Search'),
    results: await search.find(q, { mode, asTyped }),
  };
}

function searchLocals({ query, kind, title, results }: SearchRun): ListingPage['locals'] {
  return {
    title,
    searched: query.q,
    mode: query.mode,
    kind,
    results,
    maxWords: MAX_QUERY_WORDS,
    searchPath: (changes: Query) => withQuery('/search', { ...query, ...changes }),
  };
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
  return {
    basePath: '/search',
    scope: { kind: 'matches', ids: results.ids, ranks: results.ranks, named: results.named },
    view: 'search/products',
    locals: { ...searchLocals(search), offered },
    query,
    headingOf: query.mode ? undefined : partialMatchHeading(settings.locale, results),
  };
}
