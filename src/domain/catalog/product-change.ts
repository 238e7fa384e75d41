import { isDeepStrictEqual } from 'node:util';
import { PRODUCT_COLUMNS, type ProductFields, VARIANT_COLUMNS, type VariantFields } from './columns.js';
import type { NamedAttribute } from './names.js';
import type { StoredAssociation, StoredProduct, StoredVariant } from './stored-product.js';
import type { Taxonomy } from './taxonomy.js';

/** A new row gets its id as it is written, so a change points at the row and not at its number. */
export interface RowReference {
  id: number;
}

/** A product as it should be. */
export interface WantedProduct {
  fields: ProductFields;
  /** A stored variant that is not among them is deleted. */
  variants: StoredVariant[];
  categories: RowReference[];
  /** The filter values that hold for every variant. */
  attributes: NamedAttribute[];
  /** What becomes of the product's values for filters that `attributes` does not name. */
  otherAttributes: 'keep' | 'remove';
}

export interface RowChange<Fields> extends RowReference {
  isNew: boolean;
  /** Only those that differ are written, so a sale made since the stock was read is not undone. */
  fields: Partial<Fields>;
}

export type VariantChange = RowChange<VariantFields>;

/** What has to be written for one product. */
export interface ProductChange extends RowChange<ProductFields> {
  /** In the order of the wanted variants, with no fields for one that stays as it is. */
  variants: VariantChange[];
  removedVariantIds: number[];
  addedCategories: RowReference[];
  removedCategoryIds: number[];
  addedAssociations: { variant: RowReference | null; value: RowReference }[];
  removedAssociations: StoredAssociation[];
  /** For the product's history: a change made beside this one, such as "Changed the pictures". */
  note?: string;
}

type AssociationChanges = Pick<ProductChange, 'addedAssociations' | 'removedAssociations'>;

/** A change to some parts of a stored product. */
export function changeOf(id: number, parts: Partial<ProductChange>): ProductChange {
  return {
    id,
    isNew: false,
    fields: {},
    variants: [],
    removedVariantIds: [],
    addedCategories: [],
    removedCategoryIds: [],
    addedAssociations: [],
    removedAssociations: [],
    ...parts,
  };
}

export function changesRow({ isNew, fields }: RowChange<object>): boolean {
  return isNew || Object.keys(fields).length > 0;
}

export function compareCategories(
  storedIds: number[],
  wanted: RowReference[],
): Pick<ProductChange, 'addedCategories' | 'removedCategoryIds'> {
  return {
    addedCategories: [...new Set(wanted)].filter(({ id }) => !storedIds.includes(id)),
    removedCategoryIds: storedIds.filter((storedId) => !wanted.some(({ id }) => id === storedId)),
  };
}

/**
 * The product's attributes and each variant's options become filter values. A variant whose options did not change
 * keeps its associations, so a value that was renamed or deleted under Filters does not come back.
 */
function compareAssociations(
  stored: StoredProduct | undefined,
  wanted: WantedProduct,
  variants: VariantChange[],
  taxonomy: Taxonomy,
): AssociationChanges {
  const changes: AssociationChanges = { addedAssociations: [], removedAssociations: [] };
  const byVariant = new Map<number | null, StoredAssociation[]>();
  for (const association of stored?.associations ?? []) {
    const others = byVariant.get(association.variantId);
    if (others) others.push(association);
    else byVariant.set(association.variantId, [association]);
  }

  function replace(variant: RowReference | null, values: RowReference[], typeNames: string[] | 'all'): void {
    const present = byVariant.get(variant?.id ?? null) ?? [];
    for (const value of new Set(values)) {
      if (!present.some(({ valueId }) => valueId === value.id))
        changes.addedAssociations.push({ variant, value });
    }
    for (const association of present.filter(({ valueId }) => !values.some(({ id }) => id === valueId))) {
      if (
        typeNames === 'all' ||
        typeNames.some((name) => taxonomy.filters.knownType(name)?.id === association.typeId)
      )
        changes.removedAssociations.push(association);
    }
  }

  const { attributes, otherAttributes } = wanted;
  replace(
    null,
    taxonomy.attributeValues(attributes),
    otherAttributes === 'remove' ? 'all' : attributes.map(({ name }) => name),
  );

  const { optionNames } = wanted.fields;
  const storedNames = stored?.optionNames ?? [];
  const namesChanged = !isDeepStrictEqual(optionNames, storedNames);
  variants.forEach((variant, index) => {
    const options = namesChanged ? wanted.variants[index]?.options : variant.fields.options;
    if (options)
      replace(variant, taxonomy.optionValues(optionNames, options), [...optionNames, ...storedNames]);
  });
  return changes;
}

/** Writes nothing. Filters and filter values that the shop lacks are collected in `taxonomy`. */
export function compareProduct(
  stored: StoredProduct | undefined,
  wanted: WantedProduct,
  taxonomy: Taxonomy,
): ProductChange {
  const storedVariants = new Map(stored?.variants.map((variant) => [variant.id, variant]));
  const variants = wanted.variants.map((variant): VariantChange => {
    const before = storedVariants.get(variant.id);
    return before
      ? { id: before.id, isNew: false, fields: VARIANT_COLUMNS.changed(before, variant) }
      : { id: 0, isNew: true, fields: variant };
  });
  const keptIds = new Set(variants.map(({ id }) => id));
  return {
    id: stored?.id ?? 0,
    isNew: !stored,
    fields: stored ? PRODUCT_COLUMNS.changed(stored, wanted.fields) : wanted.fields,
    variants,
    removedVariantIds: [...storedVariants.keys()].filter((id) => !keptIds.has(id)),
    ...compareCategories(stored?.categoryIds ?? [], wanted.categories),
    ...compareAssociations(stored, wanted, variants, taxonomy),
  };
}
