import { type Request, Router } from 'express';
import type { Navigation, Section } from '../../domain/catalog/navigation.js';
import { isListingPath, productPath } from '../../domain/catalog/paths.js';
import { chooseVariant, type Product, productAttributes, variantRows } from '../../domain/catalog/product.js';
import { breadcrumbData, productData } from '../../domain/catalog/structured-data.js';
import { localPath } from '../../platform/urls.js';
import { findProductWithRecommendations } from '../../repositories/catalog/product-pages.js';
import type { Services } from '../../services/services.js';
import { parseId, queryText, refererPath } from '../../web/forms/request.js';
import { reviewsPanel } from '../reviews/panel.js';
import { wishPanel } from '../wishlist/product-page.js';
import { showMissingProduct } from './withdrawn-product.js';

/** Read from the request, not the session, so that browsing stores nothing. */
function listingCameFrom(req: Request): string | undefined {
  const path = localPath(queryText(req, 'from')) ?? refererPath(req);
  return path && isListingPath(path) ? path : undefined;
}

/** Of a product's categories, the one that the shopper came through, else the most specific. */
function homeCategory(
  product: Product,
  navigation: Navigation,
  listing: string | undefined,
): Section | undefined {
  const categories = product.categoryIds.flatMap((id) => navigation.categories.get(id) ?? []);
  categories.sort((a, b) => b.trail.length - a.trail.length);
  const listingPath = listing?.split(/\?|\/filter\//)[0];
  return categories.find(({ trail }) => trail.some(({ path }) => path === listingPath)) ?? categories[0];
}

export function productRouter(services: Services): Router {
  const { config, db, attributes, navigation, settings } = services;
  const router = Router();

  router.get('/products/:slug', async (req, res) => {
    const product = await findProductWithRecommendations(db, req.params.slug);
    if (!product) return showMissingProduct(services, req, res);
    const reviews = await reviewsPanel(services, req, product);
    const variant = chooseVariant(product, parseId(queryText(req, 'variant')));
    const listing = listingCameFrom(req);
    const trail = homeCategory(product, navigation.current, listing)?.trail ?? [];
    res.render('catalog/product', {
      product,
      variant,
      variantRows: variantRows(product),
      pictures: product.pictures.toSorted(
        (a, b) => Number(b.id === variant.pictureId) - Number(a.id === variant.pictureId),
      ),
      attributes: productAttributes(product, attributes.current),
      trail,
      structuredData: [
        productData(config.baseUrl, settings.shop, product, attributes.current),
        breadcrumbData(config.baseUrl, [...trail, { name: product.name, path: productPath(product) }]),
      ],
      listing,
      reviews,
      ...(await wishPanel(db, req, res, variant.id)),
      ...product.recommendations,
    });
  });

  return router;
}
