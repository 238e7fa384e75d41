import { z } from 'zod';

/** In every record, a field that is absent or undefined leaves the stored one alone, and null clears it. */
export interface VariantRecord {
  sku?: string;
  /** One value for each of the product's `optionNames`. */
  options?: string[];
  /** Prices are in minor units, and come as `price` with `salePrice` or as `currentPrice` with `compareAt`. */
  price?: number;
  salePrice?: number | null;
  currentPrice?: number;
  compareAt?: number | null;
  /** In grams. */
  weight?: number | null;
  /** Null: not tracked. */
  stock?: number | null;
  pictureUrl?: string;
}

export interface CategoryPath {
  /** Without one, the category is looked for in every department. */
  department?: string;
  /** From the top category down. */
  names: string[];
}

export interface AttributeRecord {
  name: string;
  values: string[];
}

export type ProductReference = { slug: string } | { key: string } | { sku: string };

/** One product, whatever kind of file it came from. */
export interface ProductRecord {
  /** A product is found by its slug; without one, by `key`, then by SKU, then by name. */
  slug?: string;
  key?: string;
  name?: string;
  /** Plain text. Made from the description when absent. */
  summary?: string;
  /** HTML or plain text, not yet cleaned. */
  description?: string;
  tags?: string[];
  /** A new product is published unless it says otherwise or lacks a price. */
  published?: boolean;
  featuredOnFront?: boolean;
  featuredInDepartment?: boolean;
  reviewsEnabled?: boolean;
  externalUrl?: string | null;
  externalLabel?: string;
  categories?: CategoryPath[];
  /** Values that hold for every variant. Types that are not named keep theirs. */
  attributes?: AttributeRecord[];
  optionNames?: string[];
  /** Added to the stored variants, or merged with them. None is ever deleted. */
  variants: VariantRecord[];
  pictures?: { url: string; alt: string }[];
  related?: ProductReference[];
}

export const BRAND = 'Brand';
/** Shopify's name for an option that has none. */
export const NAMELESS_OPTION = 'Title';

export const RECORD_LIMITS = {
  label: 500,
  sku: 255,
  url: 2_000,
  options: 10,
  variants: 2_500,
  categories: 100,
  categoryDepth: 10,
  attributeValues: 1_000,
  pictures: 250,
} as const;

const label = z.string().trim().min(1).max(RECORD_LIMITS.label);
const named = { name: label, slug: z.string().optional() };
const bound = z.int().nullable().optional();
const field = z.enum(['price', 'weight', 'stock', 'sale', 'rating']);

/**
 * What products only name: departments, categories, attribute types and their values or ranges.
 * Entries that the shop lacks are created in the order given; those that it has are left alone.
 */
export const outlineEntry = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('department'), ...named, description: z.string().optional() }),
  z.object({
    kind: z.literal('category'),
    ...named,
    department: label,
    parents: z.array(label).max(RECORD_LIMITS.categoryDepth).optional(),
    description: z.string().optional(),
  }),
  z.object({ kind: z.literal('attribute'), ...named, filterable: z.boolean().optional() }),
  z.object({ kind: z.literal('value'), ...named, attribute: label, position: z.int32().optional() }),
  z
    .object({ kind: z.literal('range'), ...named, field, lower: bound, upper: bound })
    .refine(({ lower, upper }) => (lower ?? -Infinity) < (upper ?? Infinity)),
]);
export type OutlineEntry = z.infer<typeof outlineEntry>;

/** Names that differ only in case are one name. At least as coarse as PostgreSQL's `lower`. */
export function nameKey(name: string): string {
  const lower = name.toLowerCase();
  return /ς|\u0307/.test(lower) ? lower.replaceAll('ς', 'σ').replaceAll('\u0307', '') : lower;
}

function tooLong(what: string, texts: (string | undefined)[], limit: number): string | undefined {
  const long = texts.find((text) => text !== undefined && text.length > limit);
  return long && `The ${what} “${[...long].slice(0, 40).join('')}…” is longer than ${limit} characters.`;
}

function tooMany(what: string, items: unknown[] | undefined, limit: number): string | undefined {
  return items && items.length > limit ? `A product can have at most ${limit} ${what}.` : undefined;
}

/** Why the shop could not hold this record, if it could not. */
export function exceededLimit(record: ProductRecord): string | undefined {
  const { categories = [], attributes = [], optionNames = [], variants } = record;
  const limits = RECORD_LIMITS;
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
    tooLong(
      'SKU',
      variants.map(({ sku }) => sku),
      limits.sku,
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
