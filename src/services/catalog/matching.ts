import type { Db } from '../../db/database.js';
import { BRAND, nameKey, type ProductRecord } from '../../domain/catalog/product-record.js';
import type { Taxonomy } from '../../domain/catalog/taxonomy.js';
import { slugify } from '../../platform/slug.js';
import {
  followClues,
  type Lead,
  loadProducts,
  type StoredProduct,
} from '../../repositories/catalog/stored-products.js';

export type Match =
  | { kind: 'new' }
  /** With `variantsOnly`, the record is about some of the product's variants and says nothing of the rest. */
  | { kind: 'stored'; product: StoredProduct; variantsOnly: boolean }
  | { kind: 'refused'; reason: string };

type Finder = (kind: Lead['kind'], clue: string | undefined) => StoredProduct[];

function skusOf(record: ProductRecord): string[] {
  return record.variants.flatMap(({ sku }) => sku || []);
}

function isForeignId(key: string | null | undefined): boolean {
  return key?.startsWith('id:') ?? false;
}

/** Two shops give one ID to different products, so an ID counts only with a like name or a shared SKU. */
function resembles(record: ProductRecord, product: StoredProduct): boolean {
  if (record.name === undefined || product.variants.some(({ sku }) => skusOf(record).includes(sku)))
    return true;
  const words = slugify(record.name).split('-');
  const storedWords = slugify(product.name).split('-');
  const shared = words.filter((word) => storedWords.includes(word));
  return shared.length * 2 >= Math.min(words.length, storedWords.length);
}

function isNamesake(record: ProductRecord, product: StoredProduct, taxonomy: Taxonomy): boolean {
  const brandId = taxonomy.knownType(BRAND)?.id;
  const storedBrand = product.associations.find(({ typeId }) => typeId === brandId)?.name;
  const brand = record.attributes?.find(({ name }) => name === BRAND)?.values[0];
  return (
    nameKey(product.name) === nameKey(record.name ?? '') &&
    !(brand && storedBrand && nameKey(brand) !== nameKey(storedBrand)) &&
    !(skusOf(record).length > 0 && product.variants.some(({ sku }) => sku)) &&
    !(isForeignId(record.key) && isForeignId(product.key))
  );
}

function matchBySku(record: ProductRecord, find: Finder): Match | undefined {
  const skus = skusOf(record);
  const found = skus.map((sku) => find('sku', sku));
  const product = found.find((products) => products.length === 1)?.[0];
  if (product) {
    const variantsOnly =
      record.name === undefined ||
      (product.variants.length > 1 && record.variants.length === 1 && !record.optionNames?.length);
    return { kind: 'stored', product, variantsOnly };
  }
  if (record.name !== undefined || skus.length === 0) return undefined;
  const count = found[0]?.length ?? 0;
  const reason =
    count === 0
      ? `No product has the SKU “${skus[0]}”, and a new product needs a name.`
      : `${count} variants have the SKU “${skus[0]}”, so it is not clear which is meant.`;
  return { kind: 'refused', reason };
}

async function finderFor(db: Db, records: ProductRecord[], lock: boolean): Promise<Finder> {
  const slugless = records.filter(({ slug }) => slug === undefined);
  const leads = await followClues(db, {
    slugs: [...new Set(records.map(({ slug, name }) => slug ?? slugify(name ?? '')))],
    keys: [...new Set(slugless.flatMap(({ key }) => key ?? []))],
    skus: [...new Set(slugless.flatMap(skusOf))],
  });
  const ids = [...new Set(leads.map(({ productId }) => productId))];
  const loaded = ids.length > 0 ? await loadProducts(db, ids, lock) : [];
  const products = new Map(loaded.map((product) => [product.id, product]));
  const found = new Map<string, StoredProduct[]>();
  for (const { kind, clue, productId } of leads) {
    const product = products.get(productId);
    const list = found.get(`${kind} ${clue}`) ?? [];
    if (product) list.push(product);
    found.set(`${kind} ${clue}`, list);
  }
  return (kind, clue) => (clue === undefined ? [] : (found.get(`${kind} ${clue}`) ?? []));
}

/**
 * Finds the stored product that each record is about. `claimed` holds the products that earlier records of
 * the file were about: a repeated name or SKU makes another product and never overwrites one of those.
 */
export async function matchRecords(
  db: Db,
  records: ProductRecord[],
  { claimed, taxonomy, lock }: { claimed: ReadonlySet<number>; taxonomy: Taxonomy; lock: boolean },
): Promise<Match[]> {
  const findAny = await finderFor(db, records, lock);
  const claimedNow = new Set<number>();
  const find: Finder = (kind, clue) =>
    findAny(kind, clue).filter(({ id }) => !claimed.has(id) && !claimedNow.has(id));
  function claim(product: StoredProduct | undefined): Match | undefined {
    if (product) claimedNow.add(product.id);
    return product && { kind: 'stored', product, variantsOnly: false };
  }

  const certain = records.map((record) => {
    if (record.slug !== undefined) return claim(find('slug', record.slug)[0]);
    const keyed = find('key', record.key);
    const sameName = keyed.find(({ name }) => name === record.name);
    return claim(sameName ?? keyed.find((product) => !isForeignId(record.key) || resembles(record, product)));
  });
  return records.map((record, index): Match => {
    const sure = certain[index];
    if (sure) return sure;
    if (record.slug !== undefined) return claim(find('former-slug', record.slug)[0]) ?? { kind: 'new' };
    const bySku = matchBySku(record, find);
    // The second product of a file with some name or SKU is not the one that the first stands for.
    const isRepeat = /#(?!1$)\d+$/.test(record.key ?? '');
    if (isRepeat && !(bySku?.kind === 'stored' && bySku.variantsOnly)) return { kind: 'new' };
    if (bySku?.kind === 'stored' && !bySku.variantsOnly) claim(bySku.product);
    if (bySku) return bySku;
    const namesakes = find('slug', slugify(record.name ?? ''));
    return claim(namesakes.find((product) => isNamesake(record, product, taxonomy))) ?? { kind: 'new' };
  });
}
