import { type Request, type Response, Router } from 'express';
import type { Section } from '../../domain/catalog/navigation.js';
import { breadcrumbData } from '../../domain/catalog/structured-data.js';
import { findFrontPageCards, findNewestCards } from '../../repositories/catalog/cards.js';
import { findCovers } from '../../repositories/catalog/covers.js';
import type { Services } from '../../services/services.js';
import { found } from '../../web/rendering/http-error.js';
import { type ListingServices, showListing } from '../filters/listing-page.js';

const FRONT_PAGE_PRODUCTS = 24;
const FRONT_PAGE_NEWEST = 8;
const FRONT_PAGE_SECTIONS = 8;

export function catalogRouter(
  services: ListingServices & Pick<Services, 'config' | 'db' | 'navigation'>,
): Router {
  const { config, db, navigation, settings } = services;
  const router = Router();

  router.get('/', async (_req, res) => {
    const { departments } = navigation.current;
    // An imported shop often has one department, and then its categories are the ways in.
    const ways = departments.length === 1 ? (departments[0]?.children ?? []) : departments;
    const sections = ways.slice(0, FRONT_PAGE_SECTIONS);
    const [featured, covers] = await Promise.all([
      findFrontPageCards(db, FRONT_PAGE_PRODUCTS),
      findCovers(db, sections),
    ]);
    const cards = featured.length > 0 ? featured : await findNewestCards(db, FRONT_PAGE_NEWEST);
    res.render('catalog/front', { cards, hasFeatured: featured.length > 0, sections, covers });
  });

  async function showSection(req: Request, res: Response, section: Section): Promise<void> {
    const { t } = settings.locale;
    const isDepartment = section.trail.length === 1;
    await showListing(services, req, res, {
      basePath: section.path,
      scope: { kind: 'categories', categoryIds: section.categoryIds },
      view: 'catalog/section',
      locals: {
        title: section.name,
        section,
        trail: section.trail,
        description: section.description,
        structuredData: [breadcrumbData(config.baseUrl, section.trail)],
      },
      headingOf: (card) => {
        if (!isDepartment) return undefined;
        return card.featured ? t('Featured') : t('More in {name}', { name: section.name });
      },
    });
  }

  router.get('/departments/:slug{/*filters}', (req, res) =>
    showSection(req, res, found(navigation.current.department(req.params.slug))),
  );

  router.get('/categories/:slug{/*filters}', (req, res) =>
    showSection(req, res, found(navigation.current.category(req.params.slug))),
  );

  router.get('/products{/*filters}', async (req, res, next) => {
    if (req.params.filters?.[0] && req.params.filters[0] !== 'filter') return next();
    await showListing(services, req, res, {
      basePath: '/products',
      scope: { kind: 'everything' },
      view: 'catalog/listing',
      locals: { title: settings.locale.t('All products') },
    });
  });

  return router;
}
