import pg from 'pg';
import sql from 'sql-template-tag';
import { beforeAll, beforeEach, describe, expect, it, vi } from 'vitest';
import { steer } from '../../../src/domain/search/rules.js';
import { actOnProducts } from '../../../src/services/catalog/edits/act-on-products.js';
import { redirectSearch, type SteeringAction, steerProduct } from '../../../src/services/search/rules.js';
import { listedSlugs } from '../../support/listing-page.js';
import { addProduct, addProducts } from '../../support/products.js';
import { searchPage, slugsFor, suggestionsFor } from '../../support/search.js';
import { useShop } from '../../support/shop.js';

const shop = useShop();
const ids = new Map<string, number>();
const colour = (name: string) => [{ name: 'Colour', values: [name] }];
const idOf = (slug: string) => ids.get(slug) ?? 0;

async function act(query: string, action: SteeringAction, ...slugs: string[]) {
  for (const slug of slugs) expect((await steerProduct(shop.db, query, idOf(slug), action)).ok).toBe(true);
}

beforeAll(async () => {
  const products = await addProducts(shop, [
    { name: 'Wool hat', attributes: colour('Red'), variants: [{ price: 1000 }] },
    { name: 'Straw hat', attributes: colour('Blue'), variants: [{ price: 2000 }] },
    { name: 'Silk hat', attributes: colour('Red'), variants: [{ price: 3000, stock: 0 }] },
    {
      name: 'Fez',
      categories: [{ names: ['Caps'] }],
      attributes: colour('Blue'),
      variants: [{ price: 4000 }],
    },
    { name: 'Book stand', categories: [{ department: 'Study', names: ['Desks'] }] },
  ]);
  for (const { slug, id } of products) ids.set(slug, id);
});

beforeEach(async () => {
  await shop.db.run(sql`DELETE FROM steered_products`);
  await shop.db.run(sql`DELETE FROM search_redirects`);
});

describe('pinned products', () => {
  beforeEach(() => act('hat', 'pin', 'silk-hat', 'fez'));

  it('come first in the owner’s order, even when sold out or without the word', async () => {
    expect(await slugsFor(shop, 'hat')).toEqual(['silk-hat', 'fez', 'wool-hat', 'straw-hat']);
    expect((await suggestionsFor(shop, 'hat')).join()).toMatch(/silk-hat.*fez.*wool-hat/);
    await act('Hat', 'up', 'fez');
    expect((await slugsFor(shop, 'hat')).slice(0, 2)).toEqual(['fez', 'silk-hat']);
  });

  it('obey filters and another order', async () => {
    const red = await shop.visitor().get('/search/filter/colour/red?q=hat');
    expect(listedSlugs(red)).toEqual(['silk-hat', 'wool-hat']);
    expect((await slugsFor(shop, 'hat', { sort: 'price-asc' }))[0]).toBe('wool-hat');
  });

  it('follow other forms and misspellings of the query, but not a longer one', async () => {
    await act('straw', 'pin', 'fez');
    for (const q of ['HATS', 'hât!', 'strraw']) expect(await slugsFor(shop, q)).toContain('fez');
    expect(await slugsFor(shop, 'wool hat')).not.toContain('fez');
  });

  it('answer a query that finds nothing else, while they are for sale', async () => {
    const { id } = await addProduct(shop, { name: 'Topper' });
    await steerProduct(shop.db, 'stovepipe', id, 'pin');
    await shop.db.run(sql`UPDATE products SET name = 'Gibus', slug = 'gibus' WHERE id = ${id}`);
    expect(await slugsFor(shop, 'stovepipe')).toEqual(['gibus']);
    const found = async () => {
      await shop.services.revisions.refresh();
      return [...(await shop.services.search.find('stovepipe')).ids];
    };
    await actOnProducts(shop.db, 'unpublish', [id]);
    expect(await found()).toEqual([]);
    await actOnProducts(shop.db, 'publish', [id]);
    expect(await found()).toEqual([id]);
    await actOnProducts(shop.db, 'delete', [id]);
    expect(await found()).toEqual([]);
  });

  it('each get a rank above every other match, whose ties stay ties', () => {
    const matches = { ids: Int32Array.of(1, 2, 3, 4, 5), ranks: Int32Array.of(0, 0, 0, 1, 1), complete: 3 };
    expect(steer(matches, { query: 'q', pinned: [5, 8, 9], hidden: [2], drafts: [8] })).toEqual({
      ids: Int32Array.of(5, 9, 1, 3, 4),
      ranks: Int32Array.of(0, 1, 2, 2, 3),
      complete: 4,
    });
  });
});

describe('a rule', () => {
  async function queriesFor(q: string) {
    await shop.services.revisions.refresh();
    await shop.services.search.find(q);
    const query = vi.spyOn(pg.Client.prototype, 'query');
    await shop.services.search.find(q);
    // The database's watchdog sends empty queries of its own.
    const { length } = query.mock.calls.filter(([text]) => text !== '');
    query.mockRestore();
    return length;
  }

  it('costs a search no query', async () => {
    const without = await queriesFor('hats');
    await act('hat', 'pin', 'fez');
    await act('hat', 'hide', 'wool-hat');
    expect(await queriesFor('hats')).toBe(without);
  });
});

describe('a hidden product', () => {
  it('is in neither the results, the counts nor the suggestions of that query alone', async () => {
    await act('hat', 'hide', 'straw-hat');
    const page = await searchPage(shop, 'hat');
    expect(page.slugs).toEqual(['wool-hat', 'silk-hat']);
    expect(page.$('[data-facet="colour/blue"]')).toHaveLength(0);
    expect((await suggestionsFor(shop, 'hat')).join()).not.toContain('straw');
    expect(await slugsFor(shop, 'straw hat')).toContain('straw-hat');
  });
});

describe('a search that leads to a page', () => {
  const landing = async (q: string, query = {}) => (await searchPage(shop, q, query)).path;

  it('takes its very words there, and not words with the same stem or refined results', async () => {
    await redirectSearch(shop.db, 'Booking', '/products/filter/colour/red?sort=name');
    expect(await landing(' BOOKING? ')).toBe('/products/filter/colour/red?sort=name');
    expect(await slugsFor(shop, 'books')).toEqual(['book-stand']);
    expect(await landing('booking', { sort: 'name' })).toContain('/search?');
  });

  it('follows a rename, and shows results again once the page has gone', async () => {
    const { id } = await addProduct(shop, { name: 'Voucher' });
    await redirectSearch(shop.db, 'gift', '/products/voucher');
    await shop.db.run(sql`UPDATE products SET slug = 'gift-card' WHERE id = ${id}`);
    expect(await landing('gift')).toBe('/products/gift-card');
    await actOnProducts(shop.db, 'delete', [id]);
    expect(await landing('gift')).toBe('/search?q=gift');
  });
});
