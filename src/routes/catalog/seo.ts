import { type Response, Router } from 'express';
import { productPath } from '../../domain/catalog/paths.js';
import { pagePath } from '../../domain/content.js';
import {
  listProductSitemaps,
  listSitemapProducts,
  listStockedCategories,
} from '../../repositories/catalog/sitemaps.js';
import { listPages } from '../../repositories/content/pages.js';
import type { Services } from '../../services/services.js';
import { idParam } from '../../web/forms/request.js';
import { notFound } from '../../web/rendering/http-error.js';

function sendSitemap(res: Response, entries: { path: string; updatedAt?: Date }[]): void {
  res.type('xml').render('seo/sitemap', { entries });
}

export function seoRouter({ db, navigation }: Pick<Services, 'db' | 'navigation'>): Router {
  const router = Router();

  router.get('/robots.txt', (_req, res) => res.type('text').render('seo/robots'));

  router.get('/sitemap.xml', async (_req, res) => {
    const parts = await listProductSitemaps(db);
    res
      .type('xml')
      .render('seo/sitemap-index', { names: ['shop', ...parts.map((part) => `products-${part}`)] });
  });

  router.get('/sitemap-shop.xml', async (_req, res) => {
    const { departments, categories } = navigation.current;
    const stocked = await listStockedCategories(db);
    const pages = (await listPages(db)).filter(({ published }) => published);
    sendSitemap(res, [
      { path: '/' },
      { path: '/products' },
      ...[...departments, ...categories.values()].filter(({ categoryIds }) =>
        categoryIds.some((id) => stocked.has(id)),
      ),
      ...pages.map((page) => ({ ...page, path: pagePath(page) })),
    ]);
  });

  router.get('/sitemap-products-:part.xml', async (req, res) => {
    const products = await listSitemapProducts(db, idParam(req, 'part'));
    if (products.length === 0) throw notFound();
    sendSitemap(
      res,
      products.map((product) => ({ ...product, path: productPath(product) })),
    );
  });

  return router;
}
