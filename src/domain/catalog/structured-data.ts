import { toDecimal } from '../../platform/money.js';
import type { Attributes } from '../filters/attributes.js';
import { picturePath } from '../pictures.js';
import type { ShopSettings } from '../settings/shop.js';
import { gtinOf } from './barcodes.js';
import { varyingOptions } from './options.js';
import { productPath } from './paths.js';
import { brandAmong, type Product, pictureOf, type Variant, variantName } from './product.js';

/** schema.org descriptions of pages, for search engines. */

const CONTEXT = 'https://schema.org';
const MAX_VARIANTS = 100;
const MAX_PICTURES = 10;

/** The options that Google knows as properties of a variant, by their names in the shipped languages. */
const PROPERTY_NAMES = Object.entries({
  color: /colou?r|couleur|farbe/i,
  size: /size|taille|pointure|grö(ß|ss)e|talla|tamaño/i,
  material: /mat[eé]ri[ae]|matière|fabric\b/i,
  pattern: /pattern|motif|muster|estampado/i,
});

type Currency = Pick<ShopSettings, 'currency' | 'digits'>;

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

function codesOf({ sku, barcode }: Variant): object {
  return { sku: sku || undefined, gtin: gtinOf(barcode) };
}

function offerData(url: string, { currency, digits }: Currency, variant: Variant): object {
  return {
    '@type': 'Offer',
    url,
    sku: variant.sku || undefined,
    price: toDecimal(variant.price, digits),
    priceCurrency: currency,
    availability: `${CONTEXT}/${variant.inStock ? 'InStock' : 'OutOfStock'}`,
  };
}

/** The place of the option that stands for each property. Of two sizes, the first is the size. */
function propertyPlaces(product: Product): Map<string, number> {
  const places = new Map<string, number>();
  for (const [at, name] of product.optionNames.entries()) {
    const property = PROPERTY_NAMES.find(([, names]) => names.test(name))?.[0];
    if (property && !places.has(property)) places.set(property, at);
  }
  return places;
}

function groupData(baseUrl: string, currency: Currency, product: Product, shown: Variant): object {
  const places = [...propertyPlaces(product)];
  const otherOptions = [...product.optionNames.entries()].filter(
    ([at]) => !places.some(([, place]) => place === at),
  );
  const varying = varyingOptions(product);
  const listed = product.variants.slice(0, MAX_VARIANTS);
  if (!listed.includes(shown)) listed.splice(-1, 1, shown);

  function variantData(variant: Variant): object {
    const url = `${baseUrl}${productPath(product)}?variant=${variant.id}`;
    const picture = pictureOf(product, variant);
    const others = otherOptions.flatMap(([at, name]) =>
      variant.options[at] ? { '@type': 'PropertyValue', name, value: variant.options[at] } : [],
    );
    return {
      '@type': 'Product',
      name: variantName(product.name, variant.options),
      url,
      productID: String(variant.id),
      ...codesOf(variant),
      image: picture && baseUrl + picturePath(picture),
      ...Object.fromEntries(places.map(([property, at]) => [property, variant.options[at] || undefined])),
      additionalProperty: others.length > 0 ? others : undefined,
      offers: offerData(url, currency, variant),
    };
  }

  const variesBy = places.flatMap(([property, at]) => (varying.includes(at) ? `${CONTEXT}/${property}` : []));
  return {
    '@type': 'ProductGroup',
    productGroupID: String(product.id),
    variesBy: variesBy.length > 0 ? variesBy : undefined,
    hasVariant: listed.map(variantData),
  };
}

/** A product with several variants is a `ProductGroup`, which always lists the one that is `shown`. */
export function productData(
  baseUrl: string,
  currency: Currency,
  product: Product,
  attributes: Attributes,
  shown: Variant,
): object {
  const url = baseUrl + productPath(product);
  const { ratingCount } = product;
  const brand = brandAmong(product.valueIds, attributes);
  const isRated = product.reviewsEnabled && ratingCount > 0;
  return {
    '@context': CONTEXT,
    ...(product.variants.length > 1
      ? groupData(baseUrl, currency, product, shown)
      : { '@type': 'Product', ...codesOf(shown), offers: [offerData(url, currency, shown)] }),
    name: product.name,
    url,
    description: product.summary || undefined,
    image: product.pictures.slice(0, MAX_PICTURES).map((picture) => baseUrl + picturePath(picture)),
    brand: brand && { '@type': 'Brand', name: brand.name },
    aggregateRating: isRated
      ? { '@type': 'AggregateRating', ratingValue: product.rating / 100, ratingCount }
      : undefined,
  };
}

/** JSON that cannot end the script element that holds it. */
export function scriptJson(data: object): string {
  return JSON.stringify(data).replaceAll('<', '\\u003c');
}
