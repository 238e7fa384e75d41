import fc from 'fast-check';
import sql from 'sql-template-tag';
import { beforeAll, describe, expect, it } from 'vitest';
import { type ListingQuery, type Scope, SORTS } from '../../../src/domain/catalog/listing.js';
import type { AttributeValue } from '../../../src/domain/filters/attributes.js';
import { takeTurns } from '../../../src/platform/take-turns.js';
import { listBySql } from '../../../src/services/filters/sql-listing.js';
import { addProducts } from '../../support/products.js';
import { useShop } from '../../support/shop.js';

const shop = useShop();

const CATEGORIES = [['Hats'], ['Hats', 'Straw'], ['Capes']].map((names) => ({
  department: 'Costume',
  names,
}));
const OPTIONS = ['Red', 'Blue', 'Green'].flatMap((colour) => ['S', 'M', 'L'].map((size) => [colour, size]));
const price = fc.constantFrom(500, 999, 1000, 2499, 2500, 9000);

const variant = fc.record({
  options: fc.constantFrom(...OPTIONS),
  price,
  salePrice: fc.constantFrom(null, null, 400),
  weight: fc.constantFrom(null, 0, 99, 100, 700),
  stock: fc.constantFrom(null, 0, 0, 3),
});
const product = fc.record({
  published: fc.constantFrom(true, true, true, false),
  featuredInDepartment: fc.boolean(),
  categories: fc.subarray(CATEGORIES, { minLength: 1 }),
  attributes: fc.subarray(['Wool', 'Silk', 'Felt']).map((values) => [{ name: 'Material', values }]),
  variants: fc.uniqueArray(variant, {
    minLength: 1,
    maxLength: 5,
    selector: ({ options }) => options.join(),
  }),
});

const some = (remainder: number) => sql`id % 5 = ${remainder}`;
const EDITS = [
  (n: number) => sql`UPDATE variants SET stock = coalesce(nullif(3, stock), 0) WHERE ${some(n)}`,
  (n: number) => sql`UPDATE variants SET price = price + 1, weight = weight + 1 WHERE ${some(n)}`,
  (n: number) => sql`UPDATE products SET published = NOT published WHERE ${some(n)}`,
  (n: number) => sql`DELETE FROM products WHERE ${some(n)}`,
  (n: number) => sql`DELETE FROM associations WHERE (value_id + product_id) % 5 = ${n}`,
  (n: number) => sql`DELETE FROM attribute_values WHERE slug = ${['red', 'm', 'wool', 'silk', 'blue'][n]}`,
  (n: number) => sql`UPDATE attribute_values SET upper_bound = ${2499 + n} WHERE slug = 'middling'`,
  (n: number) => sql`
    WITH gone AS (DELETE FROM attribute_values WHERE slug LIKE 'passing-%' RETURNING id)
    INSERT INTO attribute_values (type_id, slug, name, lower_bound)
    SELECT id, fresh, fresh, ${[400, 1000, 99, 700, 250][n]}
    FROM attribute_types, concat('passing-', (SELECT coalesce(max(id), 0) FROM gone)) fresh
    WHERE field = ${['price', 'price', 'weight', 'weight', 'rating'][n]}`,
  (n: number) => sql`
    INSERT INTO product_categories SELECT id, (SELECT max(id) FROM categories) FROM products WHERE ${some(n)}
    ON CONFLICT DO NOTHING`,
  (n: number) => sql`
    INSERT INTO product_scores SELECT id, 2, 4 + id % 7, id % 3 FROM products WHERE ${some(n)} ON CONFLICT DO NOTHING`,
];

const query = fc.record({
  ticks: fc.array(fc.nat(), { maxLength: 4 }),
  scope: fc.nat(4),
  sort: fc.constantFrom(undefined, ...SORTS),
  pageSize: fc.constantFrom(2, 5, 50),
});

interface Row {
  id: number;
  featured: boolean;
  sold: number;
  placeByName: number;
  categoryIds: number[];
  valueIds: number[];
  measures: Record<string, number | null> & { price: number };
}

/** Every variant for sale, read from the base tables alone. */
function readVariants() {
  return shop.db.rows<Row>(sql`
    SELECT p.id, p.featured_in_department AS featured, coalesce(s.units_sold, 0) AS sold,
           rank() OVER (ORDER BY p.name COLLATE "C") AS place_by_name,
           ARRAY(SELECT category_id FROM product_categories WHERE product_id = p.id) AS category_ids,
           ARRAY(SELECT value_id FROM associations
                 WHERE product_id = p.id AND coalesce(variant_id, v.id) = v.id) AS value_ids,
           json_build_object('price', coalesce(sale_price, price), 'weight', weight, 'stock', coalesce(stock, 1),
                             'sale', (sale_price IS NOT NULL)::int,
                             'rating', 100.0 * rating_total / rating_count) AS measures
    FROM products p JOIN variants v ON v.product_id = p.id LEFT JOIN product_scores s ON s.product_id = p.id
    WHERE p.published`);
}

function has(row: Row, { id, type, lowerBound, upperBound }: AttributeValue) {
  if (!type.field) return row.valueIds.includes(id);
  const measure = row.measures[type.field] ?? Number.NaN;
  return measure >= (lowerBound ?? -Infinity) && measure < (upperBound ?? Infinity);
}

function naiveIds(rows: Row[], ticked: AttributeValue[]) {
  const passes = (row: Row) => ticked.every((one) => ticked.some((v) => v.type === one.type && has(row, v)));
  return [...new Set(rows.filter(passes).map(({ id }) => id))];
}

async function expectSqlToAgreeWithIndex(listing: ListingQuery) {
  const { db, attributes, listings } = shop.services;
  // Once the index is up to date, it is what `list` answers from.
  await listings.warm();
  const bySql = await listBySql(db, attributes.current, listing, takeTurns(2));
  expect(bySql).toEqual(await listings.list(listing));
}

async function compare({
  ticks,
  scope: scopeNumber,
  sort,
  pageSize,
}: typeof query extends fc.Arbitrary<infer Q> ? Q : never) {
  const { revisions, attributes, navigation, listings } = shop.services;
  await revisions.refresh();
  const all = await readVariants();
  const values = [...attributes.current.values.values()];
  const selection = [...new Set(ticks.flatMap((tick) => values[tick % values.length] ?? []))];
  const categoryIds = [...navigation.current.categories.values()][scopeNumber]?.categoryIds;
  const matches = naiveIds(all, [])
    .filter((id) => id % 3 > 0)
    .reverse();

  let scope: Scope = { kind: 'everything' };
  let rows = all;
  if (categoryIds) {
    scope = { kind: 'categories', categoryIds };
    rows = all.filter((row) => row.categoryIds.some((id) => categoryIds.includes(id)));
  } else if (scopeNumber === 4) {
    scope = { kind: 'matches', ids: Int32Array.from(matches) };
    rows = all.filter(({ id }) => matches.includes(id));
  }

  const least = (id: number, read: (row: Row) => number) =>
    Math.min(...all.filter((r) => r.id === id).map(read));
  const rank = {
    none: (id: number) =>
      scope.kind === 'matches' ? matches.indexOf(id) : least(id, (r) => -r.featured) * 1e6 + id,
    'price-asc': (id: number) => least(id, (r) => r.measures.price) * 1e6 + id,
    'price-desc': (id: number) => -least(id, (r) => r.measures.price) * 1e6 - id,
    newest: (id: number) => -id,
    name: (id: number) => least(id, (r) => r.placeByName),
    rating: (id: number) => -least(id, (r) => r.measures.rating ?? 0) * 1e6 + id,
    popular: (id: number) => -least(id, (r) => r.sold) * 1e6 + id,
  }[sort ?? 'none'];
  const expected = naiveIds(rows, selection).sort((a, b) => rank(a) - rank(b));

  // The second page is sometimes past the last.
  for (const page of [1, 2]) await expectSqlToAgreeWithIndex({ scope, selection, sort, page, pageSize });

  const first = await listings.list({ scope, selection, sort, page: 1, pageSize });
  const cards = [...first.cards];
  for (let page = 2; page <= first.paging.pageCount; page++) {
    cards.push(...(await listings.list({ scope, selection, sort, page, pageSize })).cards);
  }
  expect(cards.map(({ id }) => id)).toEqual(expected);
  expect(first.paging.total).toBe(expected.length);
  expect(values.map(({ id, slug }) => [slug, first.counts[id]])).toEqual(
    values.map((v) => [
      v.slug,
      naiveIds(rows, [...selection.filter(({ type }) => type !== v.type), v]).length,
    ]),
  );
}

beforeAll(() =>
  shop.db.run(sql`
    INSERT INTO attribute_values (type_id, slug, name, lower_bound, upper_bound)
    SELECT t.id, r.slug, r.slug, lower_bound, upper_bound
    FROM (VALUES ('price', 'cheap', NULL, 1000), ('price', 'middling', 1000, 2500), ('price', 'dear', 2000, NULL),
                 ('weight', 'light', NULL, 100), ('weight', 'heavy', 100, NULL)) r (field, slug, lower_bound, upper_bound)
    JOIN attribute_types t USING (field)`),
);

describe('random catalogues under random edits', () => {
  it('are listed and counted alike by the index, by SQL and by a naive reference', async () => {
    const step = fc.tuple(
      fc.constantFrom(...EDITS),
      fc.nat(4),
      fc.array(query, { minLength: 3, maxLength: 3 }),
    );
    const catalog = fc.array(product, { minLength: 10, maxLength: 30 });
    await fc.assert(
      fc.asyncProperty(catalog, fc.array(step, { minLength: 4, maxLength: 4 }), async (products, steps) => {
        await shop.db.run(sql`DELETE FROM products`);
        await addProducts(
          shop,
          products.map((p, at) => ({ ...p, name: `Item ${at}`, optionNames: ['Colour', 'Size'] })),
        );
        for (const [edit, remainder, queries] of steps) {
          await shop.db.run(edit(remainder));
          for (const each of queries) await compare(each);
        }
      }),
      { seed: 1907, numRuns: 25, endOnFailure: true },
    );
  });
});
