import { type Response, Router } from 'express';
import { productPath } from '../domain/paths.js';
import { listProductSitemaps, listSitemapPages, listSitemapProducts } from '../repositories/sitemaps.js';
import type { Services } from '../services/index.js';
import { notFound } from '../web/http-error.js';
import { idParam } from '../web/input.js';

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
    const pages = await listSitemapPages(db);
    sendSitemap(res, [
      { path: '/' },
      { path: '/products' },
      ...departments,
      ...categories.values(),
      ...pages.map(({ slug, updatedAt }) => ({ path: `/pages/${encodeURIComponent(slug)}`, updatedAt })),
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
