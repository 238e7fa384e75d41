import sql from 'sql-template-tag';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { pruneSearchCounts } from '../../../../src/repositories/search/counts.js';
import { type Admin, signedInAdmin } from '../../../support/admin.js';
import { addProducts } from '../../../support/products.js';
import { searchPage, slugsFor } from '../../../support/search.js';
import { useShop } from '../../../support/shop.js';

const shop = useShop();
let admin: Admin;
const stored = () => shop.db.rows(sql`SELECT query, searches, results FROM search_counts ORDER BY query`);

beforeAll(async () => {
  await addProducts(shop, [
    { name: 'Top Hat' },
    { name: 'Copper Kettle' },
    { name: 'Crop Top' },
    { name: 'Samovar', variants: [{ stock: 0 }] },
  ]);
  admin = await signedInAdmin(shop);
});

beforeEach(async () => {
  await shop.services.search.recorder.flush();
  await shop.db.run(sql`DELETE FROM search_counts`);
  await shop.db.run(sql`DELETE FROM synonyms`);
});

describe('shoppers’ searches', () => {
  async function record(...queries: string[]) {
    for (const q of queries) await searchPage(shop, q);
    await shop.services.search.recorder.flush();
  }

  it('are written later, together, without refinements or anything personal', async () => {
    for (const q of ['Kettle', 'kettle under 20', 'stovepipe', 'ann@example.com', '+44 20 7946 0000'])
      await searchPage(shop, q);
    await searchPage(shop, 'kettle', { sort: 'name' });
    expect(await stored()).toEqual([]);
    await shop.services.search.recorder.flush();
    expect(await stored()).toEqual([
      { query: 'kettle', searches: 2, results: 1 },
      { query: 'stovepipe', searches: 1, results: 0 },
    ]);
  });

  it('that found nothing are one click from a synonym, which works at once', async () => {
    await record('kettle', 'stovepipe');
    const report = await admin.get('/admin/search');
    const form = await admin.get(
      String(report.$('[aria-label="Found nothing"] .row-actions a').attr('href')),
    );
    expect(form.$('[name=phrases]').val()).toBe('stovepipe, ');
    await admin.submit(form, 'main form', { phrases: 'stovepipe, top hat, Topper' });
    for (const q of ['stovepipes', 'topper']) expect(await slugsFor(shop, q)).toEqual(['top-hat']);
  });

  it('are pruned after thirty days', async () => {
    await record('kettle', 'stovepipe');
    await shop.db.run(sql`UPDATE search_counts SET day = day - CASE query WHEN 'kettle' THEN 29 ELSE 30 END`);
    await pruneSearchCounts(shop.db);
    expect(await stored()).toMatchObject([{ query: 'kettle' }]);
  });
});

describe('what a search leads to', () => {
  const from = (path: string) => ({ Referer: shop.url + path });
  async function reported(order = '') {
    const { $ } = await admin.get(`/admin/search?order=${order}`);
    return $('[aria-label="Top searches"] tbody tr')
      .toArray()
      .map((row) =>
        [$('a', row).first().text(), ...$('.figure', row).map((_, cell) => $(cell).text())].join(' '),
      );
  }

  it('is counted without a cookie or a mark on the link', async () => {
    const results = await searchPage(shop, 'Kettle');
    const link = String(results.$('[data-product] a').attr('href'));
    expect(link).toBe('/products/copper-kettle');
    const product = await shop.visitor().get(link, from(results.path));
    expect([results.headers['set-cookie'], product.headers['set-cookie']]).toEqual([undefined, undefined]);
    expect(await reported()).toEqual(['kettle 1 1 0']);
    await shop.visitor().submit(product, '#add-to-cart');
    expect(await reported()).toEqual(['kettle 1 1 1']);
  });

  it('includes a card’s Add button, Buy now and filtered results, and can order the report', async () => {
    for (const q of ['kettle', 'kettle']) await searchPage(shop, q);
    await shop.visitor().submit(await searchPage(shop, 'top'), '[data-product] form');
    const product = await shop.visitor().get('/products/top-hat', from('/search/filter/offer/on-sale?q=top'));
    await shop.visitor().submit(product, '[formaction^="/checkout/buy-now"]');
    expect(await reported()).toEqual(['kettle 2 0 0', 'top 1 1 2']);
    expect(await reported('added')).toEqual(['top 1 1 2', 'kettle 2 0 0']);
  });

  it('leaves out reloads, other listings, refused additions and anything personal', async () => {
    const { path } = await searchPage(shop, 'kettle');
    const open = (headers: Record<string, string>, query = '') =>
      shop.visitor().get(`/products/copper-kettle${query}`, headers);
    await open({ ...from(path), 'Cache-Control': 'max-age=0' });
    await open({ ...from(path), 'Sec-Purpose': 'prefetch' });
    await open(from(path), '?added=1');
    await open(from('/products?q=kettle'));
    await open(from('/search?q=ann%40example.com'));
    await shop.visitor().post('/cart/add/samovar', {}, from(path));
    expect(await reported()).toEqual(['kettle 1 0 0']);
    expect(await stored()).toHaveLength(1);
  });

  it('keeps what the search found when a product is opened on a later day', async () => {
    const { path } = await searchPage(shop, 'kettle');
    await shop.services.search.recorder.flush();
    await shop.db.run(sql`UPDATE search_counts SET day = day - 1`);
    for (const results of [path, '/search?q=top'])
      await shop.visitor().get('/products/top-hat', from(results));
    expect(await reported()).toEqual(['kettle 1 1 0']);
  });
});

describe('a group of synonyms', () => {
  it('needs two phrases, and keeps what was typed', async () => {
    const page = await admin.submit(await admin.get('/admin/search/synonyms/new'), 'main form', {
      phrases: 'urn, Urn',
    });
    expect([page.status, page.$('[name=phrases]').val()]).toEqual([422, 'urn, Urn']);
    expect(page.text).toContain('at least two');
  });

  it('can be edited and deleted', async () => {
    const form = await admin.get('/admin/search/synonyms/new');
    const list = await admin.submit(form, 'main form', { phrases: 'a boiler, kettle' });
    const edit = await admin.get(String(list.$('tbody a').first().attr('href')));
    const edited = await admin.submit(edit, 'main form', { phrases: 'hot water urn, kettle' });
    expect(await slugsFor(shop, 'boiler')).toEqual([]);
    expect(await slugsFor(shop, 'hot water urn', { mode: 'all' })).toEqual(['copper-kettle']);
    await admin.submit(edited, 'tbody form');
    expect(await slugsFor(shop, 'hot water urn', { mode: 'all' })).toEqual([]);
  });
});
