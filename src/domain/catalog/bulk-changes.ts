import { type Failure, failure } from '../../platform/result.js';
import type { VariantFields } from './columns.js';
import { CATALOG_LIMITS } from './limits.js';
import { nameKey } from './names.js';
import { changePrice, type PriceChange } from './price-change.js';
import { changeOf, type ProductChange } from './product-change.js';
import type { StoredProduct } from './stored-product.js';

export interface Repricing extends PriceChange {
  withSalePrices: boolean;
  /** The currency's decimals. */
  digits: number;
}

export type Prices = Pick<VariantFields, 'price' | 'salePrice'>;

/** Rounding never turns a rise into a cut, or a cut into a rise. */
function moved(price: number, change: Repricing): number | undefined {
  // What is free stays so under a percentage, rather than holding up its product's other variants.
  if (price === 0 && (change.kind === 'percentage' || change.value <= 0)) return 0;
  const result = changePrice(price, change, change.digits);
  return result !== undefined && (result - price) * change.value < 0 ? price : result;
}

/** Undefined when a price would become free or too large. A sale price that is no longer below the price ends. */
export function repriced(before: Prices, change: Repricing): Prices | undefined {
  if (before.price === null) return before;
  const price = moved(before.price, change);
  const salePrice =
    before.salePrice !== null && change.withSalePrices ? moved(before.salePrice, change) : before.salePrice;
  if (price === undefined || salePrice === undefined) return undefined;
  return { price, salePrice: salePrice !== null && salePrice < price ? salePrice : null };
}

export function repriceProduct(product: StoredProduct, change: Repricing): ProductChange | Failure {
  const changed = changeOf(product.id, {});
  for (const { id, price, salePrice } of product.variants) {
    const fields = repriced({ price, salePrice }, change);
    if (!fields)
      return failure(
        'price-out-of-range',
        change.value < 0 ? 'a price would fall to nothing' : 'a price would be too large',
      );
    if (fields.price !== price || fields.salePrice !== salePrice)
      changed.variants.push({ id, isNew: false, fields });
    if (salePrice !== null && fields.salePrice === null)
      changed.note = 'Ended a sale price that was no longer below the price';
  }
  return changed;
}

export function endSalePrices({ id, variants }: StoredProduct): ProductChange {
  const onSale = variants.filter(({ salePrice }) => salePrice !== null);
  return changeOf(id, {
    variants: onSale.map((variant) => ({ id: variant.id, isNew: false, fields: { salePrice: null } })),
  });
}

function without(tags: string[], unwanted: string[]): string[] {
  const keys = new Set(unwanted.map(nameKey));
  return tags.filter((tag) => !keys.has(nameKey(tag)));
}

export function addTags({ id, tags }: StoredProduct, given: string[]): ProductChange | Failure {
  const added = without(given, tags);
  return added.length > 0 && tags.length + added.length > CATALOG_LIMITS.tags
    ? failure('too-many-tags', `a product can have at most ${CATALOG_LIMITS.tags} tags`)
    : changeOf(id, { fields: { tags: [...tags, ...added] } });
}

export function removeTags({ id, tags }: StoredProduct, given: string[]): ProductChange {
  return changeOf(id, { fields: { tags: without(tags, given) } });
}

const IS_AN_OPTION = failure(
  'is-option',
  'it is an option of the variants, which the product’s page changes',
);

/** The product gets these values of one filter, in place of those that it has. */
export function setAttribute(
  { id, associations }: StoredProduct,
  typeId: number,
  valueIds: number[],
): ProductChange | Failure {
  const own = associations.filter((association) => association.typeId === typeId);
  if (own.some(({ variantId }) => variantId !== null)) return IS_AN_OPTION;
  const others = associations.filter(({ variantId }) => variantId === null).length - own.length;
  if (others + valueIds.length > CATALOG_LIMITS.attributeValues)
    return failure(
      'too-many-values',
      `a product can have at most ${CATALOG_LIMITS.attributeValues} attribute values`,
    );
  return changeOf(id, {
    addedAssociations: [...new Set(valueIds)]
      .filter((wanted) => !own.some(({ valueId }) => valueId === wanted))
      .map((wanted) => ({ variant: null, value: { id: wanted } })),
    removedAssociations: own.filter(({ valueId }) => !valueIds.includes(valueId)),
  });
}

export function removeAttribute(
  { id, associations }: StoredProduct,
  typeId: number | undefined,
  valueIds: (number | undefined)[] | 'all',
): ProductChange | Failure {
  const removed = associations.filter(
    (association) =>
      association.typeId === typeId && (valueIds === 'all' || valueIds.includes(association.valueId)),
  );
  return removed.some(({ variantId }) => variantId !== null)
    ? IS_AN_OPTION
    : changeOf(id, { removedAssociations: removed });
}
