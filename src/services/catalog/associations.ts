import { isDeepStrictEqual } from 'node:util';
import type { AttributeRecord } from '../../domain/catalog/product-record.js';
import type { Taxonomy, Term } from '../../domain/catalog/taxonomy.js';
import type { VariantSet } from '../../domain/catalog/variant-edits.js';
import type { EditableProduct } from '../../repositories/catalog/products.js';
import type { StoredAssociation } from '../../repositories/catalog/stored-products.js';

export interface FilterLinks {
  /** A value's id is known once the taxonomy's fresh terms are stored. */
  wanted: { variantId: number | null; value: Term }[];
  /** The stored links that `wanted` stands in for. */
  replaced: StoredAssociation[];
}

/**
 * The product's own attributes, and each option value, as filter values. A variant whose options did not change
 * keeps its links, so a value that was renamed or deleted under Filters does not come back.
 */
export function planFilterLinks(
  stored: Pick<EditableProduct, 'optionNames' | 'variants' | 'associations'>,
  edited: VariantSet & { attributes: AttributeRecord[] },
  taxonomy: Taxonomy,
): FilterLinks {
  const { optionNames } = edited;
  const storedOptions = new Map(stored.variants.map(({ id, options }) => [id, options]));
  const changed = edited.variants.filter(
    ({ id, options }) =>
      !isDeepStrictEqual([optionNames, options], [stored.optionNames, storedOptions.get(id)]),
  );
  const ofProduct = taxonomy.attributeValues(edited.attributes).map((value) => ({ variantId: null, value }));
  const ofVariants = changed.flatMap(({ id, options }) =>
    taxonomy.optionValues(optionNames, options).map((value) => ({ variantId: id, value })),
  );
  const changedIds = new Set(changed.map(({ id }) => id));
  const optionTypeIds = [...optionNames, ...stored.optionNames].map((name) => taxonomy.knownType(name)?.id);
  return {
    wanted: [...ofProduct, ...ofVariants],
    replaced: stored.associations.filter(
      ({ variantId, typeId }) =>
        variantId === null || (changedIds.has(variantId) && optionTypeIds.includes(typeId)),
    ),
  };
}
