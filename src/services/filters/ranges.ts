import type { Database } from '../../db/database.js';
import type { AttributeType } from '../../domain/filters/attributes.js';
import { priceRanges, weightRanges } from '../../domain/filters/default-ranges.js';
import type { Shop } from '../../domain/filters/range-names.js';
import { failure, type Result, success } from '../../platform/result.js';
import { slugify } from '../../platform/slug.js';
import { spreadWithoutRanges } from '../../repositories/catalog/taxonomy.js';
import { deleteValuesOf, insertValue } from '../../repositories/filters/attribute-writes.js';
import { editCatalog } from '../catalog/editing.js';

export type MeasuredType = AttributeType & { field: 'price' | 'weight' };

export function isMeasured(type: AttributeType): type is MeasuredType {
  return type.field === 'price' || type.field === 'weight';
}

/** Thrown to roll back, since a spread is only measured once the old ranges are gone. */
class NothingToDivide extends Error {}

/** Replaces a filter's ranges with ones that suit the catalogue, and counts them. After a failure, the old ones stay. */
export async function remakeRanges(
  db: Database,
  { id, field }: MeasuredType,
  shop: Shop,
): Promise<Result<number, 'nothing-to-divide'>> {
  try {
    return await editCatalog(db, async (tx) => {
      await deleteValuesOf(tx, id);
      const spread = await spreadWithoutRanges(tx, field);
      const outline = spread ? (field === 'price' ? priceRanges : weightRanges)(spread, shop) : [];
      const ranges = outline.filter((entry) => entry.kind === 'range');
      if (ranges.length === 0) throw new NothingToDivide();
      for (const { name, slug = slugify(name), lower = null, upper = null } of ranges) {
        await insertValue(tx, { typeId: id, slug, name, lowerBound: lower, upperBound: upper });
      }
      return success(ranges.length);
    });
  } catch (error) {
    if (!(error instanceof NothingToDivide)) throw error;
    return failure(
      'nothing-to-divide',
      `Nothing was changed: your products differ too little in ${field} to divide them.`,
    );
  }
}
