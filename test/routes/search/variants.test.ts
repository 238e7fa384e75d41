import sql from 'sql-template-tag';
import { beforeAll, describe, expect, it } from 'vitest';
import { addProducts } from '../../support/products.js';
import { searchPage, slugsFor } from '../../support/search.js';
import { useShop } from '../../support/shop.js';

const shop = useShop();
const OPTIONS = [
  ['Black/White', 'S'],
  ['Black', 'S'],
  ['Grey', 'S'],
  ['Grey', 'X-Large'],
  ['Navy Blue', 'L'],
  ['Blue', 'L'],
];
const SKUS = ['BE-10', 'BE-1', 'BE-20', 'BE-21', 'NAVY 7', 'BE-30'];

beforeAll(() =>
  addProducts(shop, [
    {
      name: 'Beret',
      optionNames: ['Colour', 'Size'],
      variants: OPTIONS.map((options, at) => ({ options, sku: SKUS[at], price: 1000 + at })),
    },
    ...['Gone', 'Slow', 'Fast'].map((name) => ({
      name: `${name} Visor`,
      variants: [{ stock: name === 'Gone' ? 0 : 5 }],
    })),
  ]),
);

describe('a query that names a variant', () => {
  it.each([
    ['beret', 'Black/White', 'S'],
    ['black beret', 'Black', 'S'],
    ['gray beret XL', 'Grey', 'X-Large'],
    ['beret extra large', 'Grey', 'X-Large'],
    ['blue beret', 'Blue', 'L'],
    ['navy beret', 'Navy Blue', 'L'],
    ['navy blue beret', 'Navy Blue', 'L'],
    ['be-1', 'Black', 'S'],
    ['be21', 'Grey', 'X-Large'],
    ['beret BE-3', 'Blue', 'L'],
    ['navy 7', 'Navy Blue', 'L'],
  ])('%s gives the card of %s, %s', async (q, ...options) => {
    const { id } = await shop.db.one<{ id: number }>(sql`SELECT id FROM variants WHERE options = ${options}`);
    expect((await searchPage(shop, q)).$('[data-product=beret]').attr('data-variant')).toBe(String(id));
  });
});

describe('equally good matches', () => {
  it('are in the order of stock and then of sales', async () => {
    await shop.db.run(sql`
      INSERT INTO product_scores (product_id, units_sold)
      SELECT id, 9 FROM products WHERE slug IN ('gone-visor', 'fast-visor')`);
    expect(await slugsFor(shop, 'visor')).toEqual(['fast-visor', 'slow-visor', 'gone-visor']);
  });
});
