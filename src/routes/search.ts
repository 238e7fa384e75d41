import { type Request, Router } from 'express';
import type { Card } from '../domain/catalog/listing.js';
import { MAX_QUERY_LENGTH, MAX_QUERY_WORDS, MODES, tidyQuery } from '../domain/search/query.js';
import { message } from '../platform/translation.js';
import { withQuery } from '../platform/urls.js';
import { findFrontPageCards } from '../repositories/catalog/cards.js';
import type { Results } from '../services/search/search.js';
import type { Services } from '../services/services.js';
import { pageNumber, queryText } from '../web/forms/request.js';
import { HttpError } from '../web/rendering/http-error.js';
import { type ListingServices, showListing } from './filters/listing-page.js';

const OTHER_KINDS = ['categories', 'pages'] as const;
const PRODUCTS_OFFERED = 4;
const MIN_SUGGESTED_LENGTH = 2;

function typedQuery(req: Request): string {
  const query = tidyQuery(queryText(req, 'q'));
  if (query.length <= MAX_QUERY_LENGTH) return query;
  throw new HttpError(400, message('Search for at most {max} characters.', { max: MAX_QUERY_LENGTH }));
}

/** Filtering, sorting and paging are the same search again. */
function isNewSearch(req: Request): boolean {
  const isRefined = req.params.filters || ['sort', 'kind', 'options'].some((name) => queryText(req, name));
  return req.method === 'GET' && !isRefined && pageNumber(req) === 1;
}

export function searchRouter(services: ListingServices & Pick<Services, 'db' | 'search'>): Router {
  const { db, search, settings } = services;
  const router = Router();

  function headings({ ids, complete }: Results): (card: Card) => string | undefined {
    const partial = ids.subarray(complete);
    const heading = settings.locale.t('Matches for some of your words');
    return ({ id }) => (partial.includes(id) ? heading : undefined);
  }

  router.get('/search/suggestions', async (req, res) => {
    const query = typedQuery(req);
    const isWorthIt = query.length >= MIN_SUGGESTED_LENGTH || /\p{Script=Han}/u.test(query);
    res.set('X-Robots-Tag', 'noindex');
    res.render('search/suggestions', { query, ...(isWorthIt && (await search.suggest(query))) });
  });

  router.get('/search{/*filters}', async (req, res) => {
    const q = typedQuery(req);
    const mode = MODES.find((known) => known === queryText(req, 'mode'));
    const asTyped = queryText(req, 'exact') === '1';
    const results = await search.find(q, { mode, asTyped });
    const { ids, categories, pages } = results;
    if (q && !mode && !asTyped && isNewSearch(req)) {
      search.recorder.record(q, ids.length + categories.length + pages.length);
    }

    const query = { q, mode, exact: asTyped ? 1 : undefined };
    const kind = OTHER_KINDS.find((known) => known === queryText(req, 'kind'));
    const { t } = settings.locale;
    const locals = {
      title: q ? t('Search for “{query}”', { query: q }) : t('Search'),
      searched: q,
      mode,
      kind,
      results,
      maxWords: MAX_QUERY_WORDS,
      searchPath: (changes: typeof query) => withQuery('/search', { ...query, ...changes }),
    };
    if (kind) return res.render('search/places', locals);
    await showListing(services, req, res, {
      basePath: '/search',
      scope: { kind: 'matches', ids },
      view: 'search/products',
      locals: { ...locals, offered: ids.length > 0 ? [] : await findFrontPageCards(db, PRODUCTS_OFFERED) },
      query,
      headingOf: mode ? undefined : headings(results),
    });
  });

  return router;
}
