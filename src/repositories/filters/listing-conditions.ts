import sql, { join, raw, type Sql } from 'sql-template-tag';
import type { Scope } from '../../domain/catalog/listing.js';
import type { AttributeValue } from '../../domain/filters/attributes.js';
import { groupByType, type Selection } from '../../domain/filters/filter-path.js';

/** Whether anything from `least` to `most` can lie in one of the ranges. */
function overlaps(ranges: AttributeValue[], least: Sql, most: Sql): Sql {
  const tests = ranges.map(({ lowerBound, upperBound }) => {
    const above = lowerBound === null ? sql`${most} IS NOT NULL` : sql`${most} >= ${lowerBound}::bigint`;
    return upperBound === null ? above : sql`${above} AND ${least} < ${upperBound}::bigint`;
  });
  return sql`(${join(tests, ' OR ')})`;
}

export function inRanges(ranges: AttributeValue[], measure: Sql): Sql {
  return overlaps(ranges, measure, measure);
}

/** A value's own id, and those of the shades that are grouped under it. */
export function idsWithShades(values: AttributeValue[]): number[] {
  const ids = new Set(values.map(({ id }) => id));
  const shades = values[0]?.type.values.filter(({ groupId }) => groupId !== null && ids.has(groupId)) ?? [];
  return [...ids, ...shades.map(({ id }) => id)];
}

/** For each type, a condition on the listing `l` that holds at least when it has one of the values. */
export function mayHaveConditions(values: Selection): Sql[] {
  return [...groupByType(values)].map(([{ field }, ticked]) => {
    if (!field) return sql`l.value_ids && ${idsWithShades(ticked)}::int[]`;
    if (field === 'rating') return inRanges(ticked, sql`l.rating`);
    return overlaps(ticked, raw(`l.min_${field}`), raw(`l.max_${field}`));
  });
}

/** Whether the listing `l` is in the scope, and may have a ticked value of every ticked type. */
export function productConditions(scope: Scope, selection: Selection): Sql {
  let inScope = sql`true`;
  if (scope.kind === 'categories') inScope = sql`l.category_ids && ${scope.categoryIds}::int[]`;
  if (scope.kind === 'matches') inScope = sql`l.product_id = ANY (${`{${scope.ids.join()}}`}::int[])`;
  return join([inScope, ...mayHaveConditions(selection)], ' AND ');
}
