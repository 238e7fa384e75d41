import { isDeepStrictEqual } from 'node:util';
import type { ProductRecord } from '../../domain/catalog/product-record.js';
import type { Taxonomy, Term } from '../../domain/catalog/taxonomy.js';
import { given, type MergedVariant, mergeVariants } from '../../domain/catalog/variant-merge.js';
import { htmlToText, summarize } from '../../integrations/rich-text.js';
import type {
  ProductFields,
  StoredAssociation,
  StoredProduct,
} from '../../repositories/catalog/stored-products.js';

export interface PlannedVariant extends MergedVariant {
  /** 0 until a new variant is stored. */
  id: number;
  changed: boolean;
}

export interface PlannedPicture {
  url: string;
  alt: string;
  variants: { id: number }[];
}

/** The difference between a record and the shop. Making one writes nothing, so it serves the preview too. */
export interface ProductPlan {
  /** 0 until a new product is stored. */
  id: number;
  slug: string;
  stored: StoredProduct | undefined;
  key: string | null;
  fields: ProductFields;
  fieldsChanged: boolean;
  variants: PlannedVariant[];
  newCategories: Term[];
  staleCategoryIds: number[];
  newValues: { variant: PlannedVariant | undefined; value: Term }[];
  staleValues: StoredAssociation[];
  pictures: PlannedPicture[];
  /** What changes in a stored product, in the owner's words. */
  changes: string[];
  /** Meant to be published, but a price is missing. */
  heldAsDraft: boolean;
}

const NEW_PRODUCT: ProductFields = {
  name: '',
  summary: '',
  description: '',
  descriptionText: '',
  tags: [],
  optionNames: [],
  published: true,
  featuredOnFront: false,
  featuredInDepartment: false,
  reviewsEnabled: true,
  externalUrl: null,
  externalLabel: '',
};

const FIELD_WORDS: Record<keyof ProductFields, string> = {
  name: 'name',
  summary: 'summary',
  description: 'description',
  descriptionText: 'description',
  tags: 'tags',
  optionNames: 'options',
  published: 'published',
  featuredOnFront: 'featured',
  featuredInDepartment: 'featured',
  reviewsEnabled: 'reviews',
  externalUrl: 'link',
  externalLabel: 'link',
};
const VARIANT_WORDS = {
  sku: 'SKU',
  options: 'options',
  price: 'price',
  salePrice: 'sale price',
  weight: 'weight',
  stock: 'stock',
};

function differences<Key extends string>(
  words: Record<Key, string>,
  after: Record<NoInfer<Key>, unknown>,
  before: Record<NoInfer<Key>, unknown> | undefined,
): string[] {
  if (!before) return [];
  const keys = Object.keys(words) as Key[];
  return keys.filter((key) => !isDeepStrictEqual(after[key], before[key])).map((key) => words[key]);
}

function mergeFields(record: ProductRecord, before: ProductFields): ProductFields {
  const description = record.description ?? before.description;
  const descriptionText =
    description === before.description ? before.descriptionText : htmlToText(description);
  // A summary that was made from the description follows it; one that the owner wrote stays.
  const follows =
    descriptionText !== before.descriptionText && before.summary === summarize(before.descriptionText);
  return {
    name: record.name ?? before.name,
    summary: record.summary ?? (follows ? summarize(descriptionText) : before.summary),
    description,
    descriptionText,
    tags: record.tags ?? before.tags,
    optionNames: before.optionNames,
    published: record.published ?? before.published,
    featuredOnFront: record.featuredOnFront ?? before.featuredOnFront,
    featuredInDepartment: record.featuredInDepartment ?? before.featuredInDepartment,
    reviewsEnabled: record.reviewsEnabled ?? before.reviewsEnabled,
    externalUrl: given(record.externalUrl, before.externalUrl),
    externalLabel: record.externalLabel ?? before.externalLabel,
  };
}

function planCategories(plan: ProductPlan, { categories = [] }: ProductRecord, taxonomy: Taxonomy): void {
  if (plan.stored && categories.length === 0) return;
  const paths = categories.length > 0 ? categories : [taxonomy.catchAll()];
  const wanted = [...new Set(paths.map((path) => taxonomy.category(path)))];
  const storedIds = plan.stored?.categoryIds ?? [];
  plan.newCategories = wanted.filter(({ id }) => !storedIds.includes(id));
  plan.staleCategoryIds = storedIds.filter((storedId) => !wanted.some(({ id }) => id === storedId));
}

function planValues(plan: ProductPlan, { attributes = [] }: ProductRecord, taxonomy: Taxonomy): void {
  function replace(variant: PlannedVariant | undefined, typeNames: string[], wanted: Term[]): void {
    const held =
      plan.stored?.associations.filter(({ variantId }) => variantId === (variant?.id ?? null)) ?? [];
    for (const value of new Set(wanted)) {
      if (!held.some(({ valueId }) => valueId === value.id)) plan.newValues.push({ variant, value });
    }
    for (const link of held.filter(({ valueId }) => !wanted.some(({ id }) => id === valueId))) {
      if (typeNames.some((name) => taxonomy.knownType(name)?.id === link.typeId)) plan.staleValues.push(link);
    }
  }
  replace(
    undefined,
    attributes.map(({ name }) => name),
    taxonomy.attributeValues(attributes),
  );
  const { optionNames } = plan.fields;
  const storedNames = plan.stored?.optionNames ?? [];
  for (const variant of plan.variants) {
    if (
      variant.stored &&
      isDeepStrictEqual([variant.options, optionNames], [variant.stored.options, storedNames])
    )
      continue;
    replace(variant, [...optionNames, ...storedNames], taxonomy.optionValues(optionNames, variant.options));
  }
}

/** Adds the record's picture addresses to those already known. Returns whether any is new. */
function planPictures(plan: ProductPlan, record: ProductRecord): boolean {
  const known = plan.stored?.pictureSources ?? [];
  const pictures = new Map<string, PlannedPicture>(
    known.map(({ url, alt, variantIds }) => [url, { url, alt, variants: variantIds.map((id) => ({ id })) }]),
  );
  function add(url: string, alt: string, variant?: PlannedVariant): void {
    // The shop's own export points at pictures that the product already has.
    if (plan.stored?.pictureKeys.some((key) => url.includes(key))) return;
    const picture = pictures.get(url) ?? { url, alt, variants: [] };
    if (variant && !picture.variants.some(({ id }) => id !== 0 && id === variant.id))
      picture.variants.push(variant);
    pictures.set(url, picture);
  }
  for (const { url, alt } of record.pictures ?? []) add(url, alt);
  for (const variant of plan.variants) if (variant.pictureUrl) add(variant.pictureUrl, '', variant);
  plan.pictures = [...pictures.values()];
  return pictures.size > known.length;
}

/** `record.description` has been cleaned. The slug of a new product is left for the caller to choose. */
export function planProduct(
  record: ProductRecord,
  stored: StoredProduct | undefined,
  taxonomy: Taxonomy,
): ProductPlan | { refusal: string } {
  if (!stored && !record.name) return { refusal: 'A new product needs a name.' };
  const merge = mergeVariants(record, stored);
  if ('refusal' in merge) return merge;

  const fields = mergeFields(record, stored ?? NEW_PRODUCT);
  const heldAsDraft = fields.published && merge.variants.some(({ price }) => price === null);
  fields.optionNames = merge.optionNames;
  if (heldAsDraft) fields.published = false;
  const changes = differences(FIELD_WORDS, fields, stored);
  const fieldsChanged = changes.length > 0;
  const variants = merge.variants.map((variant) => {
    const changed = variant.stored ? differences(VARIANT_WORDS, variant, variant.stored) : ['new variants'];
    changes.push(...changed);
    return Object.assign(variant, { id: variant.stored?.id ?? 0, changed: changed.length > 0 });
  });
  const plan: ProductPlan = {
    id: stored?.id ?? 0,
    slug: stored?.slug ?? '',
    stored,
    key: stored?.key ?? record.key ?? null,
    fields,
    fieldsChanged,
    variants,
    heldAsDraft,
    newCategories: [],
    staleCategoryIds: [],
    newValues: [],
    staleValues: [],
    pictures: [],
    changes: [],
  };
  planCategories(plan, record, taxonomy);
  planValues(plan, record, taxonomy);
  if (plan.newCategories.length + plan.staleCategoryIds.length > 0) changes.push('categories');
  if (plan.newValues.length + plan.staleValues.length > 0) changes.push('attributes');
  if (planPictures(plan, record)) changes.push('pictures');
  if (stored) plan.changes = [...new Set(changes)];
  return plan;
}
