import { PRODUCT_COLUMNS, type ProductFields, VARIANT_COLUMNS } from '../../domain/catalog/columns.js';
import {
  compareProduct,
  type ProductChange,
  type RowReference,
  type WantedProduct,
} from '../../domain/catalog/product-change.js';
import type { SlugPool } from '../../domain/catalog/slug-pool.js';
import type { Taxonomy } from '../../domain/catalog/taxonomy.js';
import type { ProductRecord } from '../../domain/import/product-record.js';
import { type MergedVariant, mergeVariants } from '../../domain/import/variant-merge.js';
import { htmlToText, summarize } from '../../integrations/rich-text.js';
import { failure, type Result, success } from '../../platform/result.js';
import type { ProductWithOrigin } from '../../repositories/import/origins.js';

export interface PlannedPicture {
  url: string;
  alt: string;
  variants: RowReference[];
}

/** What importing one record does. Making a plan writes nothing, so it serves the preview too. */
export interface ProductPlan {
  stored: ProductWithOrigin | undefined;
  wanted: WantedProduct;
  change: ProductChange;
  key: string | null;
  /** The picture addresses that were known, and those that the record adds. */
  pictures: PlannedPicture[];
  /** What changes in a stored product, in the owner's words. */
  differences: string[];
  /** Meant to be published, but a price is missing. */
  heldAsDraft: boolean;
}

/** The names and slugs that the shop has, with those that earlier plans have added. */
export interface ShopNames {
  taxonomy: Taxonomy;
  slugs: SlugPool;
}

function mergeFields(record: ProductRecord, before: ProductFields): ProductFields {
  const fields = PRODUCT_COLUMNS.merge(before, record);
  if (fields.description === before.description) return fields;
  fields.descriptionText = htmlToText(fields.description);
  // A summary that was made from the description follows it; one that the owner wrote stays.
  const follows = record.summary === undefined && before.summary === summarize(before.descriptionText);
  if (follows) fields.summary = summarize(fields.descriptionText);
  return fields;
}

function wantedCategories(
  { categories = [] }: ProductRecord,
  stored: ProductWithOrigin | undefined,
  taxonomy: Taxonomy,
): RowReference[] {
  if (categories.length > 0) return categories.map((path) => taxonomy.category(path));
  return stored ? stored.categoryIds.map((id) => ({ id })) : [taxonomy.category(taxonomy.catchAll())];
}

function planPictures(
  record: ProductRecord,
  stored: ProductWithOrigin | undefined,
  variants: MergedVariant[],
  change: ProductChange,
): PlannedPicture[] {
  const known = stored?.pictureSources ?? [];
  const pictures = new Map<string, PlannedPicture>(
    known.map(({ url, alt, variantIds }) => [url, { url, alt, variants: variantIds.map((id) => ({ id })) }]),
  );
  function add(url: string, alt: string, variant?: RowReference): void {
    // The shop's own export points at pictures that the product already has.
    if (stored?.pictureKeys.some((key) => url.includes(key))) return;
    const picture = pictures.get(url) ?? { url, alt, variants: [] };
    if (variant && !picture.variants.some(({ id }) => id !== 0 && id === variant.id))
      picture.variants.push(variant);
    pictures.set(url, picture);
  }
  for (const { url, alt } of record.pictures ?? []) add(url, alt);
  variants.forEach(({ pictureUrl }, index) => {
    if (pictureUrl) add(pictureUrl, '', change.variants[index]);
  });
  return [...pictures.values()];
}

function describe(change: ProductChange, addsPictures: boolean): string[] {
  const labels = [
    ...PRODUCT_COLUMNS.givenIn(change.fields).map(({ label }) => label),
    ...change.variants.flatMap(({ isNew, fields }) =>
      isNew ? 'new variants' : VARIANT_COLUMNS.givenIn(fields).map(({ label }) => label),
    ),
  ];
  if (change.addedCategories.length + change.removedCategoryIds.length > 0) labels.push('categories');
  if (change.addedAssociations.length + change.removedAssociations.length > 0) labels.push('attributes');
  if (addsPictures) labels.push('pictures');
  return [...new Set(labels)];
}

export function changesShop({ stored, differences }: ProductPlan): boolean {
  return !stored || differences.length > 0;
}

/** `record.description` has been cleaned. */
export function planProduct(
  record: ProductRecord,
  stored: ProductWithOrigin | undefined,
  { taxonomy, slugs }: ShopNames,
): Result<ProductPlan> {
  if (!stored && !record.name) return failure('name-missing', 'A new product needs a name.');
  const merged = mergeVariants(record, stored);
  if (!merged.ok) return merged;

  const { optionNames, variants } = merged.value;
  const fields = mergeFields(record, stored ?? PRODUCT_COLUMNS.initial);
  const heldAsDraft = fields.published && variants.some(({ price }) => price === null);
  if (heldAsDraft) fields.published = false;
  fields.optionNames = optionNames;
  fields.slug = stored?.slug ?? slugs.take(fields.name, record.slug);
  const wanted: WantedProduct = {
    fields,
    variants,
    categories: wantedCategories(record, stored, taxonomy),
    attributes: record.attributes ?? [],
    otherAttributes: 'keep',
  };
  const change = compareProduct(stored, wanted, taxonomy);
  const pictures = planPictures(record, stored, variants, change);
  return success({
    stored,
    wanted,
    change,
    key: stored?.key ?? record.key ?? null,
    pictures,
    differences: stored ? describe(change, pictures.length > stored.pictureSources.length) : [],
    heldAsDraft,
  });
}
