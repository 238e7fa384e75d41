import type { Db } from '../../db/database.js';
import { BRAND, nameKey } from '../../domain/catalog/names.js';
import type { Taxonomy } from '../../domain/catalog/taxonomy.js';
import type { ProductRecord } from '../../domain/import/product-record.js';
import { failure, type Result, success } from '../../platform/result.js';
import { slugify } from '../../platform/slug.js';
import { type IdentifiedProduct, identifyProducts } from '../../repositories/import/matching.js';
import { loadProductsWithOrigins, type ProductWithOrigin } from '../../repositories/import/origins.js';

export interface Match {
  /** Absent when the record is about a new product. */
  product?: ProductWithOrigin;
  /** The record is about some of the product's variants, and says nothing of the rest. */
  variantsOnly?: boolean;
}

export const NEW_PRODUCT: Result<Match> = success({});

type Finder = (kind: IdentifiedProduct['kind'], identifier: string | undefined) => ProductWithOrigin[];

function skusOf(record: ProductRecord): string[] {
  return record.variants.flatMap(({ sku }) => sku || []);
}

function isForeignId(key: string | null | undefined): boolean {
  return key?.startsWith('id:') ?? false;
}

/** Two shops give one ID to different products, so an ID counts only with a like name or a shared SKU. */
function resembles(record: ProductRecord, product: ProductWithOrigin): boolean {
  if (record.name === undefined || product.variants.some(({ sku }) => skusOf(record).includes(sku)))
    return true;
  const words = slugify(record.name).split('-');
  const storedWords = slugify(product.name).split('-');
  const shared = words.filter((word) => storedWords.includes(word));
  return shared.length * 2 >= Math.min(words.length, storedWords.length);
}

function isNamesake(record: ProductRecord, product: ProductWithOrigin, { filters }: Taxonomy): boolean {
  const brandId = filters.knownType(BRAND)?.id;
  const storedBrands = product.associations
    .filter(({ typeId }) => typeId === brandId)
    .map(({ valueId }) => valueId);
  const brand = record.attributes?.find(({ name }) => name === BRAND)?.values[0];
  return (
    nameKey(product.name) === nameKey(record.name ?? '') &&
    (!brand ||
      storedBrands.length === 0 ||
      storedBrands.includes(filters.knownValue(BRAND, brand)?.id ?? 0)) &&
    !(skusOf(record).length > 0 && product.variants.some(({ sku }) => sku)) &&
    !(isForeignId(record.key) && isForeignId(product.key))
  );
}

function matchBySku(record: ProductRecord, find: Finder): Result<Match> | undefined {
  const skus = skusOf(record);
  const found = skus.map((sku) => find('sku', sku));
  const product = found.find((products) => products.length === 1)?.[0];
  if (product) {
    const variantsOnly =
      record.name === undefined ||
      (product.variants.length > 1 && record.variants.length === 1 && !record.optionNames?.length);
    return success({ product, variantsOnly });
  }
  if (record.name !== undefined || skus.length === 0) return undefined;
  const count = found[0]?.length ?? 0;
  return count === 0
    ? failure('sku-unknown', `No product has the SKU “${skus[0]}”, and a new product needs a name.`)
    : failure(
        'sku-ambiguous',
        `${count} variants have the SKU “${skus[0]}”, so it is not clear which is meant.`,
      );
}

async function finderFor(db: Db, records: ProductRecord[], lock: boolean): Promise<Finder> {
  const slugless = records.filter(({ slug }) => slug === undefined);
  const identified = await identifyProducts(db, {
    slugs: [...new Set(records.map(({ slug, name }) => slug ?? slugify(name ?? '')))],
    keys: [...new Set(slugless.flatMap(({ key }) => key ?? []))],
    skus: [...new Set(slugless.flatMap(skusOf))],
  });
  const ids = [...new Set(identified.map(({ productId }) => productId))];
  const loaded = ids.length > 0 ? await loadProductsWithOrigins(db, ids, { lock }) : [];
  const products = new Map(loaded.map((product) => [product.id, product]));
  const found = new Map<string, ProductWithOrigin[]>();
  for (const { kind, identifier, productId } of identified) {
    const product = products.get(productId);
    const list = found.get(`${kind} ${identifier}`) ?? [];
    if (product) list.push(product);
    found.set(`${kind} ${identifier}`, list);
  }
  return (kind, identifier) => (identifier === undefined ? [] : (found.get(`${kind} ${identifier}`) ?? []));
}

/**
 * Finds the stored product that each record is about. `claimed` holds the products that earlier records of
 * the file were about: a repeated name or SKU makes another product and never overwrites one of those.
 */
export async function matchRecords(
  db: Db,
  records: ProductRecord[],
  { claimed, taxonomy, lock }: { claimed: ReadonlySet<number>; taxonomy: Taxonomy; lock: boolean },
): Promise<Result<Match>[]> {
  const findAny = await finderFor(db, records, lock);
  const claimedNow = new Set<number>();
  const find: Finder = (kind, identifier) =>
    findAny(kind, identifier).filter(({ id }) => !claimed.has(id) && !claimedNow.has(id));
  function claim(product: ProductWithOrigin | undefined): Result<Match> | undefined {
    if (product) claimedNow.add(product.id);
    return product && success({ product });
  }

  const certain = records.map((record) => {
    if (record.slug !== undefined) return claim(find('slug', record.slug)[0]);
    const keyed = find('key', record.key);
    const sameName = keyed.find(({ name }) => name === record.name);
    return claim(sameName ?? keyed.find((product) => !isForeignId(record.key) || resembles(record, product)));
  });
  return records.map((record, index): Result<Match> => {
    const sure = certain[index];
    if (sure) return sure;
    if (record.slug !== undefined) return claim(find('former-slug', record.slug)[0]) ?? NEW_PRODUCT;
    const bySku = matchBySku(record, find);
    // The second product of a file with some name or SKU is not the one that the first stands for.
    const isRepeat = /#(?!1$)\d+$/.test(record.key ?? '');
    if (isRepeat && !(bySku?.ok && bySku.value.variantsOnly)) return NEW_PRODUCT;
    if (bySku?.ok && !bySku.value.variantsOnly) claim(bySku.value.product);
    if (bySku) return bySku;
    const namesakes = find('slug', slugify(record.name ?? ''));
    return claim(namesakes.find((product) => isNamesake(record, product, taxonomy))) ?? NEW_PRODUCT;
  });
}
