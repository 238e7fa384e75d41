import sql, { join, raw, type Sql } from 'sql-template-tag';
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

interface TypeTests {
  /** On the listing `l`: some variant may pass. */
  product: Sql;
  /** On its variant `v`: this one does. */
  variant: Sql;
}

function rangeTests(field: RangeField, ranges: AttributeValue[]): TypeTests {
  if (field === 'rating') {
    const rated = overlaps(ranges, sql`l.rating`, sql`l.rating`);
    return { product: rated, variant: rated };
  }
  return {
    product: overlaps(ranges, raw(`l.min_${field}`), raw(`l.max_${field}`)),
    variant: overlaps(ranges, raw(`v.${field}`), raw(`v.${field}`)),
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

/** What those leave open: that one and the same variant passes every ticked type. Undefined when they settle it. */
export function oneVariantCondition(selection: Selection): Sql | undefined {
  const tests = testsFor(selection);
  if (tests.length < 2 && !selection[0]?.type.field) return undefined;
  const passes = join(
    tests.map(({ variant }) => variant),
    ' AND ',
  );
  return sql`(l.variant_count = 1 OR EXISTS (SELECT FROM unnest(l.variants) v WHERE ${passes}))`;
}
