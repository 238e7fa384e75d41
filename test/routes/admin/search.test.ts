import sql from 'sql-template-tag';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { pruneSearchCounts } from '../../../src/repositories/search/counts.js';
import { type Admin, signedInAdmin } from '../../support/admin.js';
import { addProducts } from '../../support/products.js';
import { searchPage, slugsFor } from '../../support/search.js';
import { useShop } from '../../support/shop.js';

const shop = useShop();
let admin: Admin;
const stored = () => shop.db.rows(sql`SELECT query, searches, results FROM search_counts ORDER BY query`);

beforeAll(async () => {
  await addProducts(shop, [{ name: 'Top Hat' }, { name: 'Copper Kettle' }, { name: 'Crop Top' }]);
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
    for (const q of ['Kettle', 'kettle', 'stovepipe', 'ann@example.com', '+44 20 7946 0000'])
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
