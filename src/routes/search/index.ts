import { type Request, Router } from 'express';
import { pageNumber, queryText } from '../../web/forms/request.js';
import { type ListingServices, showUnfiltered } from '../../web/rendering/listing-page.js';
import { followSearchRedirect } from './redirects.js';
import {
  runSearch,
  type SearchRun,
  type SearchServices,
  searchListing,
  showOtherTab,
  typedQuery,
} from './results.js';

const MIN_SUGGESTED_LENGTH = 2;

/** Another mode, tab, order or page is the same search again, and is not counted twice. */
function isNewSearch(req: Request, { q, mode, exact }: SearchRun['query']): boolean {
  const isRefined = mode || exact || ['sort', 'kind', 'options'].some((name) => queryText(req, name));
  return req.method === 'GET' && q !== '' && !isRefined && pageNumber(req) === 1;
}

export function searchRouter(services: ListingServices & SearchServices): Router {
  const { recorder, suggest } = services.search;
  const router = Router();

  router.get('/search/suggestions', async (req, res) => {
    const query = typedQuery(req);
    const isWorthIt = query.length >= MIN_SUGGESTED_LENGTH || /\p{Script=Han}/u.test(query);
    res.set('X-Robots-Tag', 'noindex');
    const found = isWorthIt ? await suggest(query) : undefined;
    const products = found?.products.filter(({ inStock }) => inStock || !services.settings.shop.hideSoldOut);
    res.render('search/suggestions', { query, ...found, products });
  });

  router.get('/search', followSearchRedirect(services), async (req, res) => {
    const search = await runSearch(services, req);
    if (isNewSearch(req, search.query)) {
      const { ids, categories, pages } = search.results;
      recorder.record(search.query.q, ids.length + categories.length + pages.length);
    }
    if (search.kind) return showOtherTab(res, search);
    await showUnfiltered(services, req, res, await searchListing(services, search));
  });

  return router;
}
