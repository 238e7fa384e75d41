import { toDecimal } from '../../platform/money.js';
import { withQuery } from '../../platform/urls.js';
import type { Attributes } from '../filters/attributes.js';
import { picturePath } from '../pictures.js';
import type { ShopSettings } from '../settings/shop.js';
import { productPath } from './paths.js';
import type { Product } from './product.js';

/** schema.org descriptions of pages, for search engines. */

const CONTEXT = 'https://schema.org';
const MAX_OFFERS = 100;

export function breadcrumbData(baseUrl: string, steps: readonly { name: string; path: string }[]): object {
  return {
    '@context': CONTEXT,
    '@type': 'BreadcrumbList',
    itemListElement: steps.map(({ name, path }, at) => ({
      '@type': 'ListItem',
      position: at + 1,
      name,
      item: baseUrl + path,
    })),
  };
}

export function productData(
  baseUrl: string,
  { currency, digits }: Pick<ShopSettings, 'currency' | 'digits'>,
  product: Product,
  attributes: Attributes,
): object {
  const url = baseUrl + productPath(product);
  const { variants, ratingCount } = product;
  const brand = product.valueIds
    .map((id) => attributes.values.get(id))
    .find((value) => value?.type.slug === 'brand');
  const isRated = product.reviewsEnabled && ratingCount > 0;
  return {
    '@context': CONTEXT,
    '@type': 'Product',
    name: product.name,
    url,
    description: product.summary || undefined,
    sku: (variants.length === 1 && variants[0].sku) || undefined,
    image: product.pictures.map((picture) => baseUrl + picturePath(picture)),
    brand: brand && { '@type': 'Brand', name: brand.name },
    aggregateRating: isRated
      ? { '@type': 'AggregateRating', ratingValue: product.rating / 100, ratingCount }
      : undefined,
    offers: variants.slice(0, MAX_OFFERS).map((variant) => ({
      '@type': 'Offer',
      url: variants.length === 1 ? url : withQuery(url, { variant: variant.id }),
      name: variant.options.join(' / ') || undefined,
      sku: variant.sku || undefined,
      price: toDecimal(variant.price, digits),
      priceCurrency: currency,
      availability: `${CONTEXT}/${variant.inStock ? 'InStock' : 'OutOfStock'}`,
    })),
  };
}

/** JSON that cannot end the script element that holds it. */
export function scriptJson(data: object): string {
  return JSON.stringify(data).replaceAll('<', '\\u003c');
}
