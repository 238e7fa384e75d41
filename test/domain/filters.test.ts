import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Scope } from '../../src/domain/catalog/listing.js';
import { type AttributeValue, buildAttributes, inRange } from '../../src/domain/filters/attributes.js';
import { countFacets } from '../../src/domain/filters/facet-counts.js';
import { FacetIndex, type ProductFacts, type VariantFacts } from '../../src/domain/filters/facet-index.js';

const PRICE_TYPE = 4;
const attributes = buildAttributes({
  types: [1, 2, 3, PRICE_TYPE].map((id) => ({
    id,
    slug: `type-${id}`,
    name: 'Type',
    field: id === PRICE_TYPE ? 'price' : null,
    filterable: true,
  })),
  values: Array.from({ length: 21 }, (_, at) => ({
    id: at + 1,
    typeId: 1 + Math.floor(at / 6),
    slug: `value-${at}`,
    name: 'Value',
    lowerBound: at < 18 ? null : (at - 18) * 10,
    upperBound: at < 18 ? null : (at - 17) * 10 + 2,
  })),
  formerTypes: [],
  formerValues: [],
});
const values = [...attributes.values.values()];

const valueIds = fc.uniqueArray(fc.integer({ min: 1, max: 18 }), { maxLength: 2 });
const variant = fc
  .tuple(fc.nat(35), valueIds)
  .map(([price, ids]): VariantFacts => [price, null, 1, 0, ...ids]);
/** Many like variants with a few others among them, so that a value may be in one block of 32 only. */
const variants = fc
  .tuple(fc.array(variant, { minLength: 1, maxLength: 4 }), variant, fc.constantFrom(0, 0, 0, 30, 31, 63))
  .map(([few, like, count]) => [...few.slice(0, 1), ...Array(count).fill(like), ...few.slice(1)]);
const productId = fc.integer({ min: 1, max: 40 }).map((id) => id * 50);
const categoryIds = fc.subarray([1, 2, 3], { minLength: 1 });
const facts: fc.Arbitrary<ProductFacts> = fc.oneof(
  { weight: 5, arbitrary: fc.tuple(productId, fc.constant(0), categoryIds, valueIds, variants) },
  { weight: 1, arbitrary: fc.tuple(productId) },
);
const scope: fc.Arbitrary<Scope> = fc.oneof(
  fc.constant({ kind: 'everything' } as const),
  categoryIds.map((ids) => ({ kind: 'categories', categoryIds: ids }) as const),
  fc
    .uniqueArray(productId, { minLength: 15 })
    .map((ids) => ({ kind: 'matches', ids: Int32Array.from(ids) }) as const),
);

function naiveCount(products: Iterable<ProductFacts>, within: Scope, ticked: AttributeValue[]) {
  return [...products].filter(([id, , categories = [], shared = [], own = []]) => {
    if (within.kind === 'matches' && !within.ids.includes(id)) return false;
    if (within.kind === 'categories' && !categories.some((c) => within.categoryIds.includes(c))) return false;
    return own.some(([price, , , , ...ids]) => {
      const has = (value: AttributeValue) =>
        value.type.field ? inRange(value, price) : shared.includes(value.id) || ids.includes(value.id);
      return ticked.every(({ type }) => ticked.some((value) => value.type === type && has(value)));
    });
  }).length;
}

describe('an index whose products are replaced and removed', () => {
  it('counts as a naive reference does, with any number of variants', () => {
    const edits = fc.array(facts, { minLength: 20, maxLength: 120, size: 'max' });
    const ticks = fc.subarray(values, { maxLength: 4 });
    fc.assert(
      fc.property(edits, scope, ticks, (history, within, selection) => {
        const index = new FacetIndex();
        index.useRanges(attributes.ranges);
        for (const product of history) index.set(product);
        const latest = new Map(history.map((product) => [product[0], product]));

        const { counts, total } = countFacets(index, within, selection, attributes.maxValueId);
        expect(total).toBe(naiveCount(latest.values(), within, selection));
        expect(values.map(({ id }) => counts[id])).toEqual(
          values.map((value) =>
            naiveCount(latest.values(), within, [
              ...selection.filter(({ type }) => type !== value.type),
              value,
            ]),
          ),
        );
      }),
      { seed: 32, numRuns: 300 },
    );
  });

  it('does not grow with the number of edits', () => {
    const index = new FacetIndex();
    const lengths = Array.from({ length: 5000 }, (_, turn) => {
      index.set([1 + (turn % 10), 0, [1], [2], [[turn, null, 1, 0]]]);
      return index.entries.length;
    });
    expect(Math.max(...lengths)).toBeLessThan(2 * Number(lengths[9]));
  });
});
