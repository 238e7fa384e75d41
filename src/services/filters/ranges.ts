import type { Database } from '../../db/database.js';
import type { AttributeType } from '../../domain/filters/attributes.js';
import { priceRanges, weightRanges } from '../../domain/filters/default-ranges.js';
import type { Shop } from '../../domain/filters/range-names.js';
import { valueSlugs } from '../../domain/filters/stored-slugs.js';
import { failure, type Result, success } from '../../platform/result.js';
import { spreadWithoutRanges } from '../../repositories/catalog/taxonomy.js';
import { deleteValuesOf, insertValue } from '../../repositories/filters/attribute-writes.js';
import { loadAttributes } from '../../repositories/filters/attributes.js';
import { editFilters } from './editing.js';

export type MeasuredType = AttributeType & { field: 'price' | 'weight' };

export function isMeasured(type: AttributeType): type is MeasuredType {
  return type.field === 'price' || type.field === 'weight';
}

/** Replaces a filter's ranges with ones that suit the catalogue, and counts them. After a failure, the old ones stay. */
export function remakeRanges(db: Database, { id, field }: MeasuredType, shop: Shop): Promise<Result<number>> {
  return editFilters(db, async (tx) => {
    // A spread is only measured once the old ranges are gone.
    await deleteValuesOf(tx, id);
    const spread = await spreadWithoutRanges(tx, field);
    const ranges = spread ? (field === 'price' ? priceRanges : weightRanges)(spread, shop) : [];
    if (ranges.length === 0)
      return failure(
        'nothing-to-divide',
        `Nothing was changed: your products differ too little in ${field} to divide them.`,
      );
    const slugs = valueSlugs(await loadAttributes(tx), { id, values: [] });
    for (const { name, slug, lower = null, upper = null } of ranges.filter(
      (entry) => entry.kind === 'range',
    )) {
      const range = { typeId: id, name, lowerBound: lower, upperBound: upper };
      await insertValue(tx, { ...range, slug: slugs.take(range, slug) });
    }
    return success(ranges.length);
  });
}
