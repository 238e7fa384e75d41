import { isDeepStrictEqual } from 'node:util';
import type { ColumnList } from '../../platform/column-list.js';
import { PRODUCT_COLUMNS, type ProductFields, VARIANT_COLUMNS, type VariantFields } from './columns.js';
import type { ProductChange } from './product-change.js';
import type { StoredProduct, StoredVariant } from './stored-product.js';

export type Moves<Fields> = { [Field in keyof Fields]?: [from: Fields[Field], to: Fields[Field]] };

/** A filter value that holds for one variant, or without one for the whole product. */
export type HeldValue = [variantId: number | null, valueId: number];

/**
 * What one edit changed in one product. A part that did not change is left out.
 * This is stored data: add optional parts, and change none.
 */
export interface Differences {
  /** A new product needs no copy, since it is what later revisions lead back to. */
  created?: true;
  /** The name that it had. */
  deleted?: string;
  /** A change to something that revisions do not hold, in words. It cannot be taken back. */
  note?: string;
  fields?: Moves<ProductFields>;
  /** `options` names the variant as it was. */
  variants?: { id: number; options: string[]; fields: Moves<VariantFields> }[];
  addedVariants?: StoredVariant[];
  removedVariants?: StoredVariant[];
  addedCategoryIds?: number[];
  removedCategoryIds?: number[];
  addedValues?: HeldValue[];
  removedValues?: HeldValue[];
}

function movesOf<Fields>(list: ColumnList<Fields>, before: Fields, given: Partial<Fields>): Moves<Fields> {
  const moved = list.givenIn(given).filter(({ field }) => !isDeepStrictEqual(before[field], given[field]));
  return Object.fromEntries(
    moved.map(({ field }) => [field, [before[field], given[field]]]),
  ) as Moves<Fields>;
}

function isEmpty(part: object | string | undefined): boolean {
  return part === undefined || Object.keys(part).length === 0;
}

/** What writing the change would do to the product. Undefined when that is nothing. */
export function differencesOf(before: StoredProduct, change: ProductChange): Differences | undefined {
  const stored = new Map(before.variants.map((variant) => [variant.id, variant]));
  const removedIds = new Set<number | null>(change.removedVariantIds);
  const variants = change.variants.flatMap(({ id, fields }) => {
    const variant = stored.get(id);
    return variant ? { id, options: variant.options, fields: movesOf(VARIANT_COLUMNS, variant, fields) } : [];
  });
  const parts: Differences = {
    note: change.note,
    fields: movesOf(PRODUCT_COLUMNS, before, change.fields),
    variants: variants.filter(({ fields }) => !isEmpty(fields)),
    addedVariants: change.variants
      .filter(({ isNew }) => isNew)
      .map(({ id, fields }) => ({ ...VARIANT_COLUMNS.merge(VARIANT_COLUMNS.initial, fields), id })),
    removedVariants: before.variants.filter(({ id }) => removedIds.has(id)),
    addedCategoryIds: change.addedCategories.map(({ id }) => id),
    removedCategoryIds: change.removedCategoryIds.filter((id) => before.categoryIds.includes(id)),
    addedValues: change.addedAssociations.map(({ variant, value }) => [variant?.id ?? null, value.id]),
    removedValues: [
      ...change.removedAssociations.filter(({ variantId }) => !removedIds.has(variantId)),
      ...before.associations.filter(({ variantId }) => removedIds.has(variantId)),
    ].map(({ variantId, valueId }) => [variantId, valueId]),
  };
  const changed = Object.entries(parts).filter(([, part]) => !isEmpty(part));
  return changed.length > 0 ? Object.fromEntries(changed) : undefined;
}
