import { type Failure, failure } from '../../platform/result.js';
import type { ProductFields, VariantFields } from '../catalog/columns.js';
import { CATALOG_LIMITS } from '../catalog/limits.js';
import type { CategoryPath, NamedAttribute } from '../catalog/names.js';

/** In every record, a field that is absent or undefined leaves the stored one alone, and null clears it. */
export interface VariantRecord extends Partial<Omit<VariantFields, 'price' | 'pictureId' | 'position'>> {
  /** Prices come as `price` with `salePrice`, or as `currentPrice` with `compareAt`. */
  price?: number;
  currentPrice?: number;
  compareAt?: number | null;
  pictureUrl?: string;
}

export type ProductReference = { slug: string } | { key: string } | { sku: string };

/** One product, whatever kind of file it came from. */
export interface ProductRecord extends Partial<Omit<ProductFields, 'descriptionText'>> {
  /** A product is found by its slug; without one, by `key`, then by SKU, then by name. */
  slug?: string;
  key?: string;
  /** Plain text. Made from the description when absent. */
  summary?: string;
  /** HTML or plain text, not yet cleaned. */
  description?: string;
  /** What cleaning took from the description, in words. */
  losses?: string[];
  /** A new product is published unless it says otherwise or lacks a price. */
  published?: boolean;
  categories?: CategoryPath[];
  /** Values that hold for every variant. Filters that are not named keep theirs. */
  attributes?: NamedAttribute[];
  /** Added to the stored variants, or merged with them. None is ever deleted. */
  variants: VariantRecord[];
  pictures?: { url: string; alt: string }[];
  related?: ProductReference[];
}

function tooLong(what: string, texts: (string | undefined)[], limit: number): Failure | undefined {
  const long = texts.find((text) => text !== undefined && text.length > limit);
  if (long === undefined) return undefined;
  const start = [...long].slice(0, 40).join('');
  return failure('too-long', `The ${what} “${start}…” is longer than ${limit} characters.`);
}

function tooMany(what: string, items: unknown[] | undefined, limit: number): Failure | undefined {
  if (!items || items.length <= limit) return undefined;
  return failure('too-many', `A product can have at most ${limit} ${what}.`);
}

/** Why the shop could not hold this record, if it could not. */
export function exceededLimit(record: ProductRecord): Failure | undefined {
  const { categories = [], attributes = [], optionNames = [], variants } = record;
  const limits = CATALOG_LIMITS;
  const values = attributes.flatMap((attribute) => attribute.values);
  return (
    tooMany('variants', variants, limits.variants) ??
    tooMany('options', optionNames, limits.options) ??
    tooMany('categories', categories, limits.categories) ??
    tooMany('attribute values', values, limits.attributeValues) ??
    tooMany('pictures', record.pictures, limits.pictures) ??
    categories
      .map(({ names }) => tooMany('levels in a category path', names, limits.categoryDepth))
      .find(Boolean) ??
    tooLong('name', [record.name], limits.label) ??
    tooLong('SEO text', [record.seoTitle, record.seoDescription], limits.seoText) ??
    tooLong('list of specifications', [record.specifications], limits.specifications) ??
    tooLong(
      'SKU',
      variants.map(({ sku }) => sku),
      limits.sku,
    ) ??
    tooLong(
      'barcode',
      variants.map(({ barcode }) => barcode),
      limits.barcode,
    ) ??
    tooLong(
      'category',
      categories.flatMap(({ department, names }) => [department, ...names]),
      limits.label,
    ) ??
    tooLong('attribute', [...attributes.map(({ name }) => name), ...values], limits.label) ??
    tooLong('option', [...optionNames, ...variants.flatMap(({ options }) => options ?? [])], limits.label)
  );
}
