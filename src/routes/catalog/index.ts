import { Router } from 'express';
import { findFrontPageCards, findNewestCards } from '../../repositories/catalog/cards.js';
import { findCovers } from '../../repositories/catalog/covers.js';
import type { Services } from '../../services/services.js';
import { type ListingServices, showUnfiltered } from '../../web/rendering/listing-page.js';
import { allProductsListing, type CatalogServices, categoryListing, departmentListing } from './listings.js';

const FRONT_PAGE_PRODUCTS = 24;
const FRONT_PAGE_NEWEST = 8;
const FRONT_PAGE_SECTIONS = 8;

export function catalogRouter(services: ListingServices & CatalogServices & Pick<Services, 'db'>): Router {
  const { db, navigation, settings } = services;
  const router = Router();

  router.get('/', async (_req, res) => {
    const { departments } = navigation.current;
    // An imported shop often has one department, and then its categories are the ways in.
    const ways = departments.length === 1 ? (departments[0]?.children ?? []) : departments;
    const sections = ways.slice(0, FRONT_PAGE_SECTIONS);
    const [featured, covers] = await Promise.all([
      findFrontPageCards(db, settings.shop, FRONT_PAGE_PRODUCTS),
      findCovers(db, sections),
    ]);
    const cards =
      featured.length > 0 ? featured : await findNewestCards(db, settings.shop, FRONT_PAGE_NEWEST);
    res.render('catalog/front', { cards, hasFeatured: featured.length > 0, sections, covers });
  });

  router.get('/departments/:slug', (req, res) =>
    showUnfiltered(services, req, res, departmentListing(services, req.params.slug)),
  );

  router.get('/categories/:slug', (req, res) =>
    showUnfiltered(services, req, res, categoryListing(services, req.params.slug)),
  );

  router.get('/products', (req, res) => showUnfiltered(services, req, res, allProductsListing(services)));

  return router;
}
