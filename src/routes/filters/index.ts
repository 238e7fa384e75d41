import { Router } from 'express';
import type { ListingServices } from '../../web/rendering/listing-page.js';
import {
  allProductsListing,
  type CatalogServices,
  categoryListing,
  departmentListing,
} from '../catalog/listings.js';
import {
  pricedPath,
  runSearch,
  type SearchServices,
  searchListing,
  showOtherTab,
} from '../search/results.js';
import { showFiltered } from './filtered-page.js';

/**
 * Answers a listing's address with filters after it, such as `/categories/hats/filter/colour/red`. The patterns take
 * everything that follows the listing, so that `/FILTER/` or a doubled slash is redirected like any other spelling.
 */
export function filtersRouter(services: ListingServices & CatalogServices & SearchServices): Router {
  const router = Router();

  router.get('/departments/:slug/*filters', (req, res) =>
    showFiltered(services, req, res, departmentListing(services, req.params.slug)),
  );

  router.get('/categories/:slug/*filters', (req, res) =>
    showFiltered(services, req, res, categoryListing(services, req.params.slug)),
  );

  router.get('/products/*filters', (req, res, next) => {
    const [first] = req.params.filters;
    const isProductSlug = first !== '' && first !== 'filter';
    return isProductSlug ? next() : showFiltered(services, req, res, allProductsListing(services));
  });

  router.get('/search/*filters', async (req, res) => {
    const search = await runSearch(services, req);
    if (search.kind) return showOtherTab(res, search);
    if (search.price) return res.redirect(302, pricedPath(req, search, search.price));
    await showFiltered(services, req, res, await searchListing(services, search));
  });

  return router;
}
