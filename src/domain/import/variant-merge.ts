import { failure, type Result, success } from '../../platform/result.js';
import { hasLostZeros } from '../catalog/barcodes.js';
import { VARIANT_COLUMNS, type VariantFields } from '../catalog/columns.js';
import { nameKey } from '../catalog/names.js';
import type { StoredProduct, StoredVariant } from '../catalog/stored-product.js';
import type { ProductRecord, VariantRecord } from './product-record.js';

export interface MergedVariant extends StoredVariant {
  pictureUrl?: string;
}

function given<Value>(value: Value | undefined, stored: Value): Value {
  return value === undefined ? stored : value;
}

type Prices = Pick<VariantFields, 'price' | 'salePrice'>;

function mergePrices(record: VariantRecord, stored: Prices): Prices {
  if (record.currentPrice !== undefined || record.compareAt !== undefined) {
    const current = record.currentPrice ?? stored.salePrice ?? stored.price;
    const compareAt = given(record.compareAt, stored.salePrice === null ? null : stored.price);
    const onSale = current !== null && compareAt !== null && compareAt > current;
    return onSale ? { price: compareAt, salePrice: current } : { price: current, salePrice: null };
  }
  const sale = given(record.salePrice, stored.salePrice);
  const price = record.price ?? stored.price ?? sale;
  return { price, salePrice: sale !== null && price !== null && sale < price ? sale : null };
}

function mergeVariant(
  record: VariantRecord,
  stored: StoredVariant | undefined,
  position: number,
): MergedVariant {
  const before = stored ?? VARIANT_COLUMNS.initial;
  const merged = VARIANT_COLUMNS.merge(before, record);
  if (hasLostZeros(record.barcode, before.barcode)) merged.barcode = before.barcode;
  return Object.assign(merged, mergePrices(record, before), {
    id: stored?.id ?? 0,
    position: stored?.position ?? position,
    pictureUrl: record.pictureUrl,
  });
}

type Trait = (variant: { sku?: string; options?: string[] }) => string | undefined;

const skuOf: Trait = ({ sku }) => (sku ? nameKey(sku) : undefined);
const optionsOf: Trait = ({ options }) => options && nameKey(options.join('\n'));
const bothOf: Trait = (variant) => variant.options && `${optionsOf(variant)}\t${skuOf(variant)}`;

/**
 * Carts and orders point at variants, so each row has to find the variant that it made last time.
 * Options decide, as SKUs may be blank or repeated; a SKU that is unique on both sides survives a renamed option.
 */
function pairUp(records: VariantRecord[], stored: StoredVariant[]): (StoredVariant | undefined)[] {
  const pairs: (StoredVariant | undefined)[] = records.map(() => undefined);
  const free = new Set(stored);
  function pairBy(trait: Trait): void {
    const waiting = new Map<string | undefined, StoredVariant[]>();
    for (const variant of free)
      waiting.set(trait(variant), [...(waiting.get(trait(variant)) ?? []), variant]);
    waiting.delete(undefined);
    records.forEach((record, index) => {
      pairs[index] ??= waiting.get(trait(record))?.shift();
      const match = pairs[index];
      if (match) free.delete(match);
    });
  }
  const isUnique = (sku: string | undefined, among: { sku?: string }[]): boolean =>
    among.filter((other) => skuOf(other) === sku).length === 1;

  if (free.size > 0) pairBy(bothOf);
  if (free.size > 0) pairBy(optionsOf);
  if (free.size > 0 && pairs.includes(undefined)) {
    pairBy((variant) => {
      const sku = skuOf(variant);
      return isUnique(sku, records) && isUnique(sku, stored) ? sku : undefined;
    });
  }
  const optionless = records.every(({ options }) => !options?.length);
  const standsForProduct = stored.length === 1 && stored[0]?.options.length === 0;
  if (standsForProduct || (optionless && records.length === stored.length)) pairBy(() => '');
  return pairs;
}

/** Puts a record's options in the stored order when it names the same ones in another. */
function alignOptions(
  record: ProductRecord,
  storedNames: string[],
): Pick<ProductRecord, 'optionNames' | 'variants'> {
  const keys = record.optionNames?.map(nameKey) ?? [];
  const order = storedNames.map((name) => keys.indexOf(nameKey(name)));
  if (keys.length !== order.length || order.includes(-1) || order.every((from, to) => from === to))
    return record;
  const reorder = (values: string[] | undefined): string[] | undefined =>
    values && order.map((from) => values[from] ?? '');
  return {
    optionNames: reorder(record.optionNames),
    variants: record.variants.map((variant) => ({ ...variant, options: reorder(variant.options) })),
  };
}

/** Every variant that the product has once the record is applied. */
export function mergeVariants(
  record: ProductRecord,
  product: StoredProduct | undefined,
): Result<{ optionNames: string[]; variants: MergedVariant[] }> {
  const { optionNames: storedNames = [], variants: stored = [] } = product ?? {};
  const aligned = alignOptions(record, storedNames);
  if (product && aligned.variants.length === 0)
    return success({ optionNames: storedNames, variants: stored });
  const records = aligned.variants.length > 0 ? aligned.variants : [{}];
  const optionNames = aligned.variants.length > 0 ? (aligned.optionNames ?? storedNames) : [];
  const pairs = pairUp(records, stored);
  const paired = new Set(pairs);
  const others = stored.filter((variant) => !paired.has(variant));
  if (others.length > 0 && nameKey(optionNames.join('\n')) !== nameKey(storedNames.join('\n'))) {
    const names = (list: string[]): string => list.join(' and ') || 'nothing';
    return failure(
      'options-differ',
      `In the shop this product varies by ${names(storedNames)}, and in the file by ${names(optionNames)}. Use the same options, or list every variant with its SKU.`,
    );
  }
  const firstFree = Math.max(-1, ...stored.map(({ position }) => position)) + 1;
  const variants = records.map((variant, index) => mergeVariant(variant, pairs[index], firstFree + index));
  if (variants.some(({ id, options }) => id === 0 && options.length !== optionNames.length)) {
    return failure(
      'variant-unclear',
      'It is not clear which variant is meant. Give its SKU, or its option names and values.',
    );
  }
  return success({ optionNames, variants: [...variants, ...others] });
}
