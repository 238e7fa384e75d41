import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { BrowsedScope } from '../../src/domain/catalog/listing.js';
import {
  type AttributeType,
  type AttributeValue,
  buildAttributes,
  inRange,
} from '../../src/domain/filters/attributes.js';
import { inShownOrder } from '../../src/domain/filters/display.js';
import { countFacets } from '../../src/domain/filters/facet-counts.js';
import { FacetIndex } from '../../src/domain/filters/facet-index.js';
import { findStretch } from '../../src/domain/filters/listing-order.js';
import { ownRange } from '../../src/domain/filters/own-range.js';
import type { ProductFacts, SortKeys, VariantFacts } from '../../src/domain/filters/product-facts.js';
import { keysOfWholeShop } from '../../src/domain/filters/sort-keys.js';
import { guessColours } from '../../src/domain/filters/swatches.js';
import { variantChoice } from '../../src/domain/filters/variant-choice.js';
import { MAX_AMOUNT } from '../../src/platform/money.js';
import { paging } from '../../src/platform/paging.js';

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
const typedRange = ownRange(attributes.types[3] as AttributeType, { least: 7, most: 13 }, 0);
const NO_KEYS: SortKeys = [0, 0, 0, 0, 0];

const valueIds = fc.uniqueArray(fc.integer({ min: 1, max: 18 }), { maxLength: 2 });
const variant = fc
  .tuple(fc.nat(35), valueIds)
  .map(([price, ids]): VariantFacts => [1, price, null, 1, 0, ...ids]);
/** Many like variants with a few others among them, so that a value may be in one block of 32 only. */
const variants = fc
  .tuple(fc.array(variant, { minLength: 1, maxLength: 4 }), variant, fc.constantFrom(0, 0, 0, 30, 31, 63))
  .map(([few, like, count]) => [...few.slice(0, 1), ...Array(count).fill(like), ...few.slice(1)]);
const productId = fc.integer({ min: 1, max: 40 }).map((id) => id * 50);
const categoryIds = fc.subarray([1, 2, 3], { minLength: 1 });
const facts: fc.Arbitrary<ProductFacts> = fc.oneof(
  { weight: 5, arbitrary: fc.tuple(productId, fc.constant(NO_KEYS), categoryIds, valueIds, variants) },
  { weight: 1, arbitrary: fc.tuple(productId) },
);
const scope: fc.Arbitrary<BrowsedScope> = fc.oneof(
  fc.constant({ kind: 'everything' } as const),
  categoryIds.map((ids) => ({ kind: 'categories', categoryIds: ids }) as const),
);

/** The numbers of the variants that pass, for each product that has any. */
function naivePassing(products: Iterable<ProductFacts>, within: BrowsedScope, ticked: AttributeValue[]) {
  const passing = new Map<number, number[]>();
  for (const [id, , categories = [], shared = [], own = []] of products) {
    if (within.kind === 'categories' && !categories.some((c) => within.categoryIds.includes(c))) continue;
    const numbers = own.flatMap(([, price, , , , ...ids], at) => {
      const has = (value: AttributeValue) =>
        value.type.field ? inRange(value, price) : shared.includes(value.id) || ids.includes(value.id);
      return ticked.every(({ type }) => ticked.some((value) => value.type === type && has(value))) ? at : [];
    });
    if (numbers.length > 0) passing.set(id, numbers);
  }
  return passing;
}

describe('an index whose products are replaced and removed', () => {
  it('counts and chooses variants as a naive reference does, with any number of variants', () => {
    const edits = fc.array(facts, { minLength: 20, maxLength: 120, size: 'max' });
    const ticks = fc.subarray([...values, typedRange], { maxLength: 4 });
    fc.assert(
      fc.property(edits, scope, ticks, (history, within, selection) => {
        const index = new FacetIndex();
        index.useAttributes(attributes);
        for (const product of history) index.set(product);
        const latest = new Map(history.map((product) => [product[0], product]));

        const tally = countFacets(index, within, selection, attributes.maxValueId);
        const offsets = [...tally.offsets.items.subarray(0, tally.offsets.length)];
        const choose = variantChoice(index, tally);
        expect(new Map(offsets.map((offset) => [index.entries.items[offset], choose(offset)]))).toEqual(
          naivePassing(latest.values(), within, selection),
        );
        expect([...tally.variants.items.subarray(0, offsets.length)]).toEqual(
          offsets.map((offset) => choose(offset)[0]),
        );
        expect(values.map(({ id }) => tally.counts[id])).toEqual(
          values.map(
            (value) =>
              naivePassing(latest.values(), within, [
                ...selection.filter(({ type }) => type !== value.type),
                value,
              ]).size,
          ),
        );
      }),
      { seed: 32, numRuns: 300 },
    );
  });

  it('keeps the whole shop’s sort keys up to date between edits', () => {
    fc.assert(
      fc.property(fc.array(facts, { minLength: 20, maxLength: 80, size: 'max' }), (history) => {
        const index = new FacetIndex();
        const prices = new Map<number, number>();
        for (const product of history) {
          index.set(product);
          if (product.length === 1) prices.delete(product[0]);
          else prices.set(product[0], Number(product[4][0]?.[1]));
          const { ids, keys } = keysOfWholeShop(index, 'price-asc');
          expect(new Map([...ids].map((id, at) => [id, keys[at]]))).toEqual(prices);
        }
      }),
      { seed: 33, numRuns: 30 },
    );
  });

  it('does not grow with the number of edits', () => {
    const index = new FacetIndex();
    const lengths = Array.from({ length: 5000 }, (_, turn) => {
      index.set([1 + (turn % 10), NO_KEYS, [1], [2], [[1, turn, null, 1, 0]]]);
      return index.entries.length;
    });
    expect(Math.max(...lengths)).toBeLessThan(2 * Number(lengths[9]));
  });
});

describe('a long listing with prices too large to add an id to exactly', () => {
  it('is still paged in order, with each product once', () => {
    const index = new FacetIndex();
    const products = Array.from({ length: 20_000 }, (_, at) => ({
      id: at + 1,
      price: MAX_AMOUNT - ((at * 7) % 3),
    }));
    for (const { id, price } of products) index.set([id, NO_KEYS, [1], [], [[id, price, null, 1, 0]]]);
    const keyed = keysOfWholeShop(index, 'price-desc');
    const listed = Array.from({ length: 20 }, (_, at) => {
      const pages = paging(at + 1, 1001, products.length);
      const { ids, skipped } = findStretch(keyed, 'price-desc', pages);
      return ids.slice(skipped, skipped + pages.pageSize);
    });
    expect(listed.flat()).toEqual(
      products.sort((a, b) => b.price - a.price || b.id - a.id).map(({ id }) => id),
    );
  });
});

describe('sizes', () => {
  const shown = (positions: [string, number][]) =>
    inShownOrder(
      positions.map(([name, position]) => ({ name, position })),
      true,
    ).map(({ name }) => name);

  it.each([
    ['XXS', 'X-Small', 'S', 'S/M', 'Medium', 'L', 'Extra Large', 'XXL', '3XL', 'One size'],
    ['00', '0', '2', '9.5', '10', '10 1/2', '12'],
    ['Newborn', '3-6M', '18M', '2T', '6Y'],
    ['250 g', '900g', '1 kg'],
  ])('go from %s upwards', (...names) => {
    expect(shown(names.toReversed().map((name) => [name, 0]))).toEqual(names);
  });

  it('keep an order set by hand, but not the positions that the first release guessed', () => {
    expect(
      shown([
        ['S', 2],
        ['L', 1],
        ['M', 0],
      ]),
    ).toEqual(['L', 'S', 'M']);
    expect(
      shown([
        ['XLarge', 0],
        ['XXL', -3],
        ['S', -10],
      ]),
    ).toEqual(['S', 'XLarge', 'XXL']);
    expect(
      shown([
        ['10', 1000],
        ['8 1/2', 0],
        ['2', 200],
      ]),
    ).toEqual(['2', '8 1/2', '10']);
  });
});

describe('a swatch that is guessed from a name', () => {
  it('has each colour that the name speaks of, in any shipped language, and none for other words', () => {
    expect(guessColours('Black/White')).toEqual(['#111111', '#ffffff']);
    expect(new Set(['Dark blue', 'Bleu foncé', 'Dunkelblau', 'Azul oscuro'].flatMap(guessColours)).size).toBe(
      1,
    );
    expect(guessColours('Dark blue')).not.toEqual(guessColours('Blue'));
    expect(guessColours('Paisley')).toEqual([]);
  });
});
