import sql, { join, raw, type Sql } from 'sql-template-tag';
import type { Scope } from '../../domain/catalog/listing.js';
import type { AttributeValue, RangeField } from '../../domain/filters/attributes.js';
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

interface TypeTests {
  /** On the listing `l`: some variant may pass. */
  product: Sql;
  /** On its variant `v`: this one does. */
  variant: Sql;
}

function rangeTests(field: RangeField, ranges: AttributeValue[]): TypeTests {
  if (field === 'rating') {
    const rated = inRanges(ranges, sql`l.rating`);
    return { product: rated, variant: rated };
  }
  return {
    product: overlaps(ranges, raw(`l.min_${field}`), raw(`l.max_${field}`)),
    variant: inRanges(ranges, raw(`v.${field}`)),
  };
}

function associationTests(values: AttributeValue[]): TypeTests {
  const ids = sql`${values.map(({ id }) => id)}::int[]`;
  return {
    product: sql`l.value_ids && ${ids}`,
    variant: sql`(l.shared_value_ids && ${ids} OR v.value_ids && ${ids})`,
  };
}

function testsFor(selection: Selection): TypeTests[] {
  return [...groupByType(selection)].map(([{ field }, values]) =>
    field ? rangeTests(field, values) : associationTests(values),
  );
}

/** For each type, a condition on the listing `l` that holds at least when it has one of the values. */
export function mayHaveConditions(values: Selection): Sql[] {
  return testsFor(values).map(({ product }) => product);
}

/** Whether the listing `l` is in the scope, and may have a ticked value of every ticked type. */
export function productConditions(scope: Scope, selection: Selection): Sql {
  let inScope = sql`true`;
  if (scope.kind === 'categories') inScope = sql`l.category_ids && ${scope.categoryIds}::int[]`;
  if (scope.kind === 'matches') inScope = sql`l.product_id = ANY (${`{${scope.ids.join()}}`}::int[])`;
  return join([inScope, ...mayHaveConditions(selection)], ' AND ');
}

/** Whether one and the same variant passes every ticked type. Undefined when `mayHaveConditions` is already exact. */
export function oneVariantCondition(selection: Selection): Sql | undefined {
  const tests = testsFor(selection);
  if (tests.length < 2 && !selection[0]?.type.field) return undefined;
  const passes = join(
    tests.map(({ variant }) => variant),
    ' AND ',
  );
  return sql`(l.variant_count = 1 OR EXISTS (SELECT FROM unnest(l.variants) v WHERE ${passes}))`;
}
