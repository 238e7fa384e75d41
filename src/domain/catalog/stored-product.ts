import type { ProductFields, VariantFields } from './columns.js';

export interface StoredVariant extends VariantFields {
  /** 0 until it is stored. */
  id: number;
}

/** A row of `associations`, with its filter value's type and name. */
export interface StoredAssociation {
  /** Null when the value holds for the whole product. */
  variantId: number | null;
  valueId: number;
  typeId: number;
  name: string;
}

/** A product as those who change it see it, published or not. */
export interface StoredProduct extends ProductFields {
  id: number;
  /** Every edit raises it, so that a second editor can be told. */
  version: number;
  categoryIds: number[];
  associations: StoredAssociation[];
  variants: StoredVariant[];
}
