import type { Request, Response } from 'express';
import { productPath } from '../../domain/catalog/paths.js';
import { findNewestCards } from '../../repositories/catalog/cards.js';
import { findAlternatives, productMeantBy } from '../../services/catalog/withdrawn-products.js';
import type { Services } from '../../services/services.js';
import { found } from '../../web/rendering/http-error.js';
import { redirectKeepingQuery } from '../../web/rendering/listing-page.js';

const NEWEST_PRODUCTS = 5;
/** A deleted product is gone for good, while an unpublished one may come back. */
const STATUS = { deleted: 410, unpublished: 404 };

/** Answers a product's address that no published product has. */
export async function showMissingProduct(
  { db, navigation, settings }: Pick<Services, 'db' | 'navigation' | 'settings'>,
  req: Request<{ slug: string }>,
  res: Response,
): Promise<void> {
  const product = found(await productMeantBy(db, req.params.slug));
  if (product.state === 'published') return redirectKeepingQuery(req, res, productPath(product));
  const { section, similar } = await findAlternatives(db, navigation.current, product);
  const newest = section ? [] : await findNewestCards(db, settings.shop, NEWEST_PRODUCTS);
  res
    .status(STATUS[product.state])
    .render('catalog/withdrawn', { name: product.name, section, similar, newest });
}
