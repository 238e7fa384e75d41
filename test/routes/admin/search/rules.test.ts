import sql from 'sql-template-tag';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { RULE_LIMITS } from '../../../../src/domain/search/rules.js';
import { withQuery } from '../../../../src/platform/urls.js';
import { type Admin, signedInAdmin } from '../../../support/admin.js';
import { addProduct, addProducts } from '../../../support/products.js';
import { searchPage, slugsFor } from '../../../support/search.js';
import { useShop } from '../../../support/shop.js';
import type { Page } from '../../../support/visitor.js';

const shop = useShop();
let admin: Admin;

const preview = (q: string, query = {}) => admin.get(withQuery('/admin/search/preview', { q, ...query }));
const press = (page: Page, label: string) => admin.submit(page, `[aria-label="${label}"]`);
const send = async (q: string, path: string) => admin.submit(await preview(q), '#redirect', { path });
const textsOf = ({ $ }: Page, selector: string) =>
  $(selector)
    .toArray()
    .map((element) => $(element).text().replace(/\s+/g, ' ').trim());

beforeAll(async () => {
  const categories = [{ department: 'Wear', names: ['Millinery'] }];
  await addProducts(shop, [
    { name: 'Silk hat', categories, variants: [{ stock: 0 }] },
    { name: 'Wool hat', categories },
    { name: 'Boater', categories, description: 'A straw hat.' },
    { name: 'Fez', categories },
  ]);
  await shop.db.run(sql`
    INSERT INTO pages (slug, title, body, body_text, published)
    VALUES ('returns', 'Returns', '', '', true), ('soon', 'Soon', '', '', false)`);
  admin = await signedInAdmin(shop);
});

beforeEach(async () => {
  await shop.db.run(sql`DELETE FROM steered_products`);
  await shop.db.run(sql`DELETE FROM search_redirects`);
});

describe('the preview of a search', () => {
  it('lists what shoppers get, says why, and is not counted as a search', async () => {
    const page = await preview('hats');
    expect(textsOf(page, 'tbody th a')).toEqual(['Wool hat', 'Silk hat', 'Boater']);
    expect(textsOf(page, '.reasons')).toEqual([
      expect.stringMatching(/^Has every word, and scores \d.*“hats” in the name \+\d/),
      expect.stringContaining('A tie with the one above, but sold out'),
      expect.stringContaining('“hats” in the description'),
    ]);
    await shop.services.search.recorder.flush();
    expect(await shop.db.rows(sql`SELECT FROM search_counts WHERE query = 'hats'`)).toEqual([]);
  });

  it('pins, orders, hides and releases products, under one rule for every form of the words', async () => {
    await press(await preview('Hat'), 'Pin: Boater');
    let page = await press(await preview('hats', { find: 'fez' }), 'Pin: Fez');
    expect(page.text).toContain('follows the rule for “hat”');
    page = await press(await press(page, 'Move Fez up'), 'Hide: Wool hat');
    expect(textsOf(page, 'tbody th a')).toEqual(['Fez', 'Boater', 'Silk hat']);
    expect(textsOf(page, '.reasons')[0]).toBe('Pinned Has none of the words');
    expect(await slugsFor(shop, 'hat')).toEqual(['fez', 'boater', 'silk-hat']);
    expect(textsOf(await admin.get('/admin/search/rules'), 'tbody tr')).toEqual([
      'hat 2 pinned 1 hidden Delete…',
    ]);

    for (const label of ['Show: Wool hat', 'Unpin: Fez', 'Unpin: Boater']) page = await press(page, label);
    expect(await slugsFor(shop, 'hat')).toEqual(['wool-hat', 'silk-hat', 'boater']);
    expect((await admin.get('/admin/search/rules')).text).toContain('No rules yet');
  });

  it('applies a price in the query, and steers the other words', async () => {
    expect((await preview('hats over 50')).text).toContain('No products are found');
    const page = await press(await preview('hats under 50'), 'Pin: Boater');
    expect(page.$('main [name=q]').val()).toBe('hats under 50');
    for (const q of ['hat', 'hat under 20']) expect((await slugsFor(shop, q))[0]).toBe('boater');
    expect(await slugsFor(shop, 'hat over 20')).toEqual([]);
  });

  it('can hide a product that has only some of the words', async () => {
    expect(await slugsFor(shop, 'wool hat', { mode: 'any' })).toContain('boater');
    await press(await preview('wool hat'), 'Hide: Boater');
    expect(await slugsFor(shop, 'wool hat', { mode: 'any' })).not.toContain('boater');
  });

  it('says so when a product was deleted or unpinned since it was drawn', async () => {
    const { id } = await addProduct(shop, { name: 'Paper hat' });
    const stale = await press(await press(await preview('hat'), 'Pin: Boater'), 'Pin: Wool hat');
    await shop.db.run(sql`DELETE FROM products WHERE id = ${id}`);
    expect((await press(stale, 'Pin: Paper hat')).text).toContain('has been deleted meanwhile');
    await press(stale, 'Unpin: Wool hat');
    expect((await press(stale, 'Move Wool hat up')).text).toContain('“Wool hat” is no longer pinned');
  });

  it('names each limit, and still changes a rule that exists', async () => {
    await addProducts(
      shop,
      Array.from({ length: RULE_LIMITS.pinned }, (_, at) => ({ name: `Glove ${at}`, published: false })),
    );
    await shop.db.run(sql`
      INSERT INTO steered_products
      SELECT 'hat', id, id FROM products WHERE NOT published
      UNION ALL
      SELECT 'word ' || n, (SELECT min(id) FROM products), 1 FROM generate_series(2, ${RULE_LIMITS.steeredQueries}) n`);
    await shop.db.run(sql`
      INSERT INTO search_redirects SELECT 'word ' || n, '/' FROM generate_series(1, ${RULE_LIMITS.redirects}) n`);
    expect((await press(await preview('hat'), 'Pin: Boater')).text).toContain('can have 20 pinned products');
    expect((await press(await preview('hat'), 'Hide: Boater')).text).toContain('Hid “Boater”');
    expect((await press(await preview('fez'), 'Pin: Fez')).text).toContain('which is the limit');
    expect((await send('fez', '/cart')).text).toContain('which is the limit');
    expect((await send('Word 1', '/cart')).text).toContain('now leads to “Cart”');
  });
});

describe('sending a search to a page', () => {
  it('takes a pasted address, and can be undone', async () => {
    const page = await send('Refund', `${shop.url}/pages/Returns#cost`);
    expect(page.text).toContain('go straight to Returns');
    const answer = await shop.visitor().agent.get('/search?q=refund');
    expect([answer.status, answer.headers.location]).toEqual([302, '/pages/returns#cost']);
    expect(textsOf(await admin.get('/admin/search'), 'tbody td')).toContain('refund leads to a page');
    await admin.submit(page, '#redirect [formaction]');
    expect((await searchPage(shop, 'refund')).path).toBe('/search?q=refund');
  });

  it.each([
    '/pages/soon',
    '/pages/%E0',
    '/retruns',
    '/search?q=hat',
    '/products/fez/filter/colour/red',
    'https://example.com/pages/returns',
    'returns',
  ])('refuses %s, and keeps it in the form', async (path) => {
    const page = await send('refund', path);
    expect([page.status, page.$('[name=path]').val()]).toEqual([422, path]);
    expect(page.text).toContain('Shoppers cannot be sent there');
  });

  it('tells the owner when the page has gone, and the rule can be deleted', async () => {
    const { id } = await addProduct(shop, { name: 'Voucher' });
    await press(await send('hat', '/products/voucher'), 'Pin: Boater');
    await shop.db.run(sql`DELETE FROM products WHERE id = ${id}`);
    expect((await preview('hat')).text).toContain('can no longer open');
    const rules = await admin.get('/admin/search/rules');
    expect(textsOf(rules, 'tbody tr')).toEqual(['hat Its page has gone 1 pinned Delete…']);
    const question = await admin.get(String(rules.$('.row-actions a').attr('href')));
    expect((await admin.submit(question, 'form.confirm')).text).toContain('No rules yet');
  });
});
