import { type Request, Router } from 'express';
import type { Navigation, Section } from '../../domain/catalog/navigation.js';
import { applyPicks, optionControls, readPicks } from '../../domain/catalog/options.js';
import { isListingPath, productPath } from '../../domain/catalog/paths.js';
import {
  brandAmong,
  type Product,
  productAttributes,
  specificationsOf,
  variantName,
  variantRows,
} from '../../domain/catalog/product.js';
import { breadcrumbData, productData } from '../../domain/catalog/structured-data.js';
import { localPath, withQuery } from '../../platform/urls.js';
import {
  findProductWithRecommendations,
  type ProductWithRecommendations,
} from '../../repositories/catalog/product-pages.js';
import { withCopies } from '../../services/content/text-pictures.js';
import type { Services } from '../../services/services.js';
import { parseId, queryText, refererPath } from '../../web/forms/request.js';
import { choicePath } from '../cart/chosen-offer.js';
import { cartPanel } from '../cart/panel.js';
import { reviewsPanel } from '../reviews/panel.js';
import { countOpening } from '../search/outcomes.js';
import { wishPanel } from '../wishlist/product-page.js';
import { showMissingProduct } from './withdrawn-product.js';

/** Read from the request, not the session, so that browsing stores nothing. */
function listingCameFrom(req: Request): string | undefined {
  const path = localPath(queryText(req, 'from') || queryText(req, 'listing')) ?? refererPath(req);
  return path && isListingPath(path) ? path.replace(/#.*/, '') : undefined;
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

/** What `catalog/product.njk` draws, apart from the shopper's own cart and wish lists. */
export async function productPageValues(
  services: Services,
  req: Request,
  product: ProductWithRecommendations,
  { variant, doubt }: ReturnType<typeof applyPicks>,
): Promise<object> {
  const { config, db, attributes, navigation, settings } = services;
  product.description = await withCopies(db, product.description, 'omit');
  const reviews = await reviewsPanel(services, req, product);
  const listing = listingCameFrom(req);
  const trail = homeCategory(product, navigation.current, listing)?.trail ?? [];
  const controls = optionControls(product, attributes.current, variant);
  const facts = productAttributes(product, attributes.current);
  const variantPath = withQuery(productPath(product), { variant: variant.id });
  const isNamed = Boolean(queryText(req, 'variant')) && !doubt;
  return {
    product,
    variant,
    doubt,
    controls,
    brand: brandAmong(product.valueIds, attributes.current),
    variantName: variantName(product.name, variant.options),
    sharePath: product.variants.length > 1 ? variantPath : productPath(product),
    previewPath: isNamed ? variantPath : undefined,
    variantRows: variantRows(product),
    pictures: product.pictures.toSorted(
      (a, b) => Number(b.id === variant.pictureId) - Number(a.id === variant.pictureId),
    ),
    attributes: facts,
    specifications: specificationsOf(product),
    facts: facts.filter(([value]) => !controls.some(({ filter }) => filter === value?.type)),
    trail,
    structuredData: [
      productData(config.baseUrl, settings.shop, product, attributes.current, variant),
      breadcrumbData(config.baseUrl, [...trail, { name: product.name, path: productPath(product) }]),
    ],
    listing,
    reviews,
    quantity: parseId(queryText(req, 'quantity')) ?? 1,
    ...product.recommendations,
  };
}

export function productRouter(services: Services): Router {
  const { db } = services;
  const router = Router();

  router.get('/products/:slug', async (req, res) => {
    const product = await findProductWithRecommendations(db, req.params.slug);
    if (!product) return showMissingProduct(services, req, res);
    const asked = queryText(req, 'variant');
    const askedId = asked ? Number(asked) : undefined;
    const { variant, doubt } = applyPicks(product, askedId, readPicks(req.query));
    // Without script, the form's button sends all its fields here, and they make a poor address to keep.
    if (queryText(req, 'show') && !doubt)
      return res.redirect(303, choicePath(product, variant.id, req.query));

    countOpening(services, req);
    res.render('catalog/product', {
      ...(await productPageValues(services, req, product, { variant, doubt })),
      added: await cartPanel(db, req, res, variant.id),
      ...(await wishPanel(db, req, res, variant.id)),
    });
  });

  return router;
}
