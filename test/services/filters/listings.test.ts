import fc from 'fast-check';
import sql from 'sql-template-tag';
import { beforeAll, describe, expect, it } from 'vitest';
import { type ListingQuery, type Scope, SORTS } from '../../../src/domain/catalog/listing.js';
import type { AttributeValue } from '../../../src/domain/filters/attributes.js';
import { ownRange } from '../../../src/domain/filters/own-range.js';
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
  (n: number) => sql`
    UPDATE attribute_values SET group_id = (SELECT id FROM attribute_values WHERE slug = ${['blue', 'red', 'none'][n % 3]})
    WHERE slug = 'green'`,
  (n: number) => sql`
    INSERT INTO settings VALUES ('shop', ${JSON.stringify({ hideSoldOut: n < 2 })})
    ON CONFLICT (section) DO UPDATE SET value = settings.value || excluded.value`,
];

/** Each product has two pictures, and two variants in three have one of them as their own. */
const ADD_PICTURES = sql`
  WITH added AS (
    INSERT INTO pictures (product_id, key, width, height, position)
    SELECT id, md5(id || '-' || n), 10, 10, n FROM products, generate_series(1, 2) n
    RETURNING id, product_id, position)
  UPDATE variants v SET picture_id = added.id FROM added WHERE added.product_id = v.product_id AND added.position = v.id % 3`;

const query = fc.record({
  ticks: fc.array(fc.nat(), { maxLength: 4 }),
  ownRange: fc.constantFrom(
    undefined,
    undefined,
    ['price', 999, 2499] as const,
    ['weight', null, 99] as const,
  ),
  named: fc.array(fc.nat(), { maxLength: 3 }),
  scope: fc.nat(5),
  sort: fc.constantFrom(undefined, ...SORTS),
  pageSize: fc.constantFrom(2, 5, 50),
});

interface Row {
  id: number;
  variantId: number;
  featured: boolean;
  sold: number;
  placeByName: number;
  categoryIds: number[];
  valueIds: number[];
  listPrice: number;
  picture: string;
  measures: Record<string, number | null> & { price: number; stock: number };
}

/** Every variant that is listed, read from the base tables alone. */
function readVariants() {
  return shop.db.rows<Row>(sql`
    SELECT p.id, v.id AS variant_id, p.featured_in_department AS featured, coalesce(s.units_sold, 0) AS sold,
           rank() OVER (ORDER BY p.name COLLATE "C") AS place_by_name, price AS list_price,
           ARRAY(SELECT category_id FROM product_categories WHERE product_id = p.id) AS category_ids,
           ARRAY(SELECT unnest(ARRAY[value_id, group_id]) FROM associations JOIN attribute_values a ON a.id = value_id
                 WHERE product_id = p.id AND coalesce(variant_id, v.id) = v.id) AS value_ids,
           (SELECT key FROM pictures WHERE product_id = p.id AND id = coalesce(v.picture_id, id)
            ORDER BY position LIMIT 1) AS picture,
           json_build_object('price', coalesce(sale_price, price), 'weight', weight, 'stock', least(stock, 1),
                             'sale', (sale_price IS NOT NULL)::int,
                             'rating', 100.0 * rating_total / rating_count) AS measures
    FROM products p JOIN variants v ON v.product_id = p.id LEFT JOIN product_scores s ON s.product_id = p.id
    WHERE p.published AND NOT (${shop.services.settings.shop.hideSoldOut} AND stock IS NOT DISTINCT FROM 0)
    ORDER BY v.position, v.id`);
}

function has(row: Row, { id, type, lowerBound, upperBound }: AttributeValue) {
  if (!type.field) return row.valueIds.includes(id);
  const measure = row.measures[type.field] ?? Number.NaN;
  return measure >= (lowerBound ?? -Infinity) && measure < (upperBound ?? Infinity);
}

function passing(rows: Row[], ticked: AttributeValue[]) {
  return rows.filter((row) => ticked.every((one) => ticked.some((v) => v.type === one.type && has(row, v))));
}

const idsOf = (rows: Row[]) => [...new Set(rows.map(({ id }) => id))];
const within = (rows: Row[], ids?: readonly number[]) =>
  rows.filter((row) => !ids || row.categoryIds.some((id) => ids.includes(id)));

/** Among the variants that pass and that the search names, an available one first, then the cheapest. */
function naiveCard(rows: Row[], named?: NamedVariants) {
  const namings = [
    (row: Row) => named?.variantIds.includes(row.variantId),
    ...(named?.valueIds ?? []).map((ids) => (row: Row) => ids.some((id) => row.valueIds.includes(id))),
    (row: Row) => row.measures.stock > 0,
  ];
  const left = namings.reduce((kept, names) => (kept.some(names) ? kept.filter(names) : kept), rows);
  const row = left.reduce((cheapest, next) =>
    next.measures.price < cheapest.measures.price ? next : cheapest,
  );
  const card = {
    id: row.id,
    variantId: row.variantId,
    price: row.measures.price,
    listPrice: row.listPrice,
    inStock: row.measures.stock > 0,
    onSale: row.measures.sale === 1,
    picture: { key: row.picture },
    isOnlyChoice: left.length === 1,
    priceVaries: left.some(({ measures }) => measures.price > row.measures.price),
  };
  return { row, card };
}

/** Two products in three match, the newest best, and in ranks of a few. */
const rankOf = (id: number) => 10_000 - Math.floor(id / 6);
const ORDERS = {
  featured: (row: Row) => [-row.measures.stock, -row.featured, row.id],
  relevance: (row: Row) => [rankOf(row.id), -row.measures.stock, -row.sold, row.id],
  'price-asc': (row: Row) => [row.measures.price, row.id],
  'price-desc': (row: Row) => [-row.measures.price, -row.id],
  newest: (row: Row) => [-row.id],
  name: (row: Row) => [row.placeByName],
  rating: (row: Row) => [-(row.measures.rating ?? 0), row.id],
  popular: (row: Row) => [-row.sold, row.id],
};

async function expectSqlToAgreeWithIndex(listing: ListingQuery) {
  const { db, attributes, navigation, settings, listings } = shop.services;
  const { hideSoldOut } = settings.shop;
  // Once the index is up to date, it is what `list` answers from.
  await listings.warm();
  const now = { attributes: attributes.current, navigation: navigation.current, hideSoldOut };
  const [bySql, byIndex] = [await listBySql(db, now, listing, takeTurns(2)), await listings.list(listing)];
  // SQL's sample, which only orders the filters, does not leave out what is sold out.
  expect(bySql).toEqual(hideSoldOut ? { ...byIndex, coverage: bySql.coverage } : byIndex);
}

type Asked = typeof query extends fc.Arbitrary<infer Q> ? Q : never;

function scopeFor({ scope, named }: Asked, all: Row[], values: AttributeValue[]): Scope {
  const categories = [...shop.services.navigation.current.categories.values()];
  const categoryIds = categories[scope]?.categoryIds;
  if (categoryIds) return { kind: 'categories', categoryIds };
  if (scope === 3) return { kind: 'everything' };
  const ids = Int32Array.from(idsOf(all).filter((id) => id % 3 > 0))
    .sort()
    .reverse();
  const assigned = values.filter(({ type }) => !type.field);
  return {
    kind: 'matches',
    ids,
    ranks: ids.map(rankOf),
    categoryIds: scope === 5 ? categories[0]?.categoryIds : undefined,
    named: {
      variantIds: all.map(({ variantId }) => variantId).filter((id) => id % 7 === named.length),
      valueIds: named.map((at) =>
        assigned
          .slice(at % assigned.length)
          .slice(0, 2)
          .map(({ id }) => id),
      ),
    },
  };
}

async function compare(asked: Asked) {
  const { ticks, sort, pageSize } = asked;
  const { revisions, attributes, navigation, listings } = shop.services;
  await revisions.refresh();
  const all = await readVariants();
  const values = [...attributes.current.values.values()];
  const selection = [...new Set(ticks.flatMap((tick) => values[tick % values.length] ?? []))];
  const [field, least = null, most = null] = asked.ownRange ?? [];
  const measured = attributes.current.types.find((type) => type.field === field);
  if (measured) selection.push(ownRange(measured, { least, most }, 2));

  const scope = scopeFor(asked, all, values);
  const search = scope.kind === 'matches' ? scope : undefined;
  const matches = all.filter(({ id }) => search?.ids.includes(id) ?? true);
  const rows = within(matches, scope.kind === 'everything' ? undefined : scope.categoryIds);
  const passed = passing(rows, selection);
  const keysOf = ORDERS[sort ?? (search ? 'relevance' : 'featured')];
  const expected = idsOf(passed)
    .map((id) =>
      naiveCard(
        passed.filter((row) => row.id === id),
        search?.named,
      ),
    )
    .sort(
      (a, b) =>
        keysOf(a.row)
          .map((key, at) => key - Number(keysOf(b.row)[at]))
          .find(Boolean) ?? 0,
    );

  // The second page is sometimes past the last.
  for (const page of [1, 2]) await expectSqlToAgreeWithIndex({ scope, selection, sort, page, pageSize });

  const first = await listings.list({ scope, selection, sort, page: 1, pageSize });
  const cards = [...first.cards];
  for (let page = 2; page <= first.paging.pageCount; page++) {
    cards.push(...(await listings.list({ scope, selection, sort, page, pageSize })).cards);
  }
  expect(cards).toMatchObject(expected.map(({ card }) => card));
  expect(first.paging.total).toBe(expected.length);
  expect(values.map(({ id, slug }) => [slug, first.counts[id]])).toEqual(
    values.map((v) => [
      v.slug,
      idsOf(passing(rows, [...selection.filter(({ type }) => type !== v.type), v])).length,
    ]),
  );
  for (const { id, categoryIds } of search ? navigation.current.categories.values() : []) {
    expect(first.categoryCounts.get(id) ?? 0).toBe(
      idsOf(passing(within(matches, categoryIds), selection)).length,
    );
  }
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
  it('are listed, counted and shown with the same variants by the index, by SQL and by a naive reference', async () => {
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
        await shop.db.run(ADD_PICTURES);
        for (const [edit, remainder, queries] of steps) {
          await shop.db.run(edit(remainder));
          for (const each of queries) await compare(each);
        }
      }),
      { seed: 1907, numRuns: 15, endOnFailure: true },
    );
  });
});
