import { type Request, Router } from 'express';
import { pageNumber, queryText } from '../../web/forms/request.js';
import { type ListingServices, showListing, showUnfiltered } from '../../web/rendering/listing-page.js';
import { followSearchRedirect } from './redirects.js';
import {
  pricedPath,
  readPrice,
  runSearch,
  type SearchRun,
  type SearchServices,
  searchListing,
  showOtherTab,
  typedQuery,
} from './results.js';

const MIN_SUGGESTED_LENGTH = 2;
const SUGGESTED_PRODUCTS = 6;
/** With a price, this many of the best matches are looked through for those that meet it. */
const SIFTED_BY_PRICE = 100;

/** Another mode, tab, order or page is the same search again, and is not counted twice. */
function isNewSearch(req: Request, { typed, query: { mode, exact } }: SearchRun): boolean {
  const isRefined = mode || exact || ['sort', 'kind', 'options'].some((name) => queryText(req, name));
  return req.method === 'GET' && typed !== '' && !isRefined && pageNumber(req) === 1;
}

export function searchRouter(services: ListingServices & SearchServices): Router {
  const { recorder, suggest } = services.search;
  const router = Router();

  router.get('/search/suggestions', async (req, res) => {
    const query = typedQuery(req);
    const isWorthIt = query.length >= MIN_SUGGESTED_LENGTH || /\p{Script=Han}/u.test(query);
    res.set('X-Robots-Tag', 'noindex');
    const { q, price } = readPrice(services, query);
    const found = isWorthIt ? await suggest(q, price ? SIFTED_BY_PRICE : SUGGESTED_PRODUCTS) : undefined;
    const products = found ? await services.listings.cards(found.scope, price ? [price] : []) : [];
    res.render('search/suggestions', { query, ...found, products: products.slice(0, SUGGESTED_PRODUCTS) });
  });

  router.get('/search', followSearchRedirect(services), async (req, res) => {
    const search = await runSearch(services, req);
    const { price, results } = search;
    if (price && !search.query.q) return res.redirect(302, pricedPath(req, search, price));
    if (isNewSearch(req, search)) {
      recorder.record(search.query.q, results.ids.length + results.categories.length + results.pages.length);
    }
    if (search.kind) return showOtherTab(res, search);
    const page = await searchListing(services, search);
    await (price
      ? showListing(services, req, res, page, { selection: [price], dropped: [] })
      : showUnfiltered(services, req, res, page));
  });

  return router;
}
