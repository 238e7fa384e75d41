import sql from 'sql-template-tag';
import { beforeAll, describe, expect, it } from 'vitest';
import { readContents } from '../../../../src/domain/catalog/unit-price.js';
import { type Admin, signedInAdmin } from '../../../support/admin.js';
import { exportText, importText } from '../../../support/imports.js';
import { addProduct } from '../../../support/products.js';
import { useShop } from '../../../support/shop.js';

const shop = useShop();
let admin: Admin;
let editor: string;

const TYPED = {
  'variant.0.cost': '4,37',
  'variant.0.contents': '0,75L',
  specifications: 'Scent: <b>Cedar</b>\nUse: Spray twice\nLet it dry',
  seoTitle: 'Cleaner for felt hats',
  seoDescription: '=Lifts dust',
};

const stored = () =>
  shop.db.one(sql`
    SELECT cost, contents, specifications, seo_title, seo_description
    FROM products p JOIN variants ON product_id = p.id WHERE slug = 'hat-cleaner'`);

beforeAll(async () => {
  admin = await signedInAdmin(shop);
  editor = `/admin/products/${(await addProduct(shop, { name: 'Hat cleaner', variants: [{ price: 900 }] })).id}`;
  await admin.submit(await admin.get(editor), '#product', TYPED);
});

describe('a product’s further fields', () => {
  it('are on its page as text, apart from the cost', async () => {
    const { $, html } = await shop.visitor().get('/products/hat-cleaner');
    expect($('.product-details .unit-price').text()).toBe('$12.00 / l');
    expect(
      $('.facts dd')
        .toArray()
        .map((value) => $(value).text()),
    ).toEqual(['<b>Cedar</b>', 'Spray twice\nLet it dry']);
    expect([$('title').text(), $('[name=description]').attr('content')]).toEqual([
      expect.stringMatching(/^Cleaner for felt hats/),
      '=Lifts dust',
    ]);
    expect(html).not.toContain('4.37');
    const listing = await shop.visitor().get('/products');
    expect([listing.$('.unit-price').text(), listing.$('[data-facet^=scent]').length]).toEqual([
      '$12.00 / l',
      0,
    ]);
  });

  it('stay when a form lacks them, and when one is refused', async () => {
    const before = await stored();
    const lacking = Object.fromEntries(Object.keys(TYPED).map((name) => [name, undefined]));
    expect((await admin.submit(await admin.get(editor), '#product', lacking)).status).toBe(200);
    const refused = await admin.submit(await admin.get(editor), '#product', {
      'variant.0.contents': '2 pints',
    });
    expect([refused.status, refused.text]).toEqual([422, expect.stringContaining('such as 750 ml')]);
    expect(await stored()).toEqual(before);
  });

  it('come back from an export', async () => {
    const before = await stored();
    const csv = await exportText(shop);
    await shop.db.run(sql`DELETE FROM products`);
    await importText(shop, csv);
    expect(await stored()).toEqual({ ...before, cost: 437, contents: '0.75 l' });
  });

  it('are taken from an owner’s own file, where an odd cell costs no product', async () => {
    await importText(shop, 'Name,Price,Cost price,Contents\nWax,5,2.10,50 g\nOil,6,ask,a bottle\n');
    expect(
      await shop.db.rows(sql`SELECT price, cost, contents FROM variants WHERE price < 900 ORDER BY price`),
    ).toEqual([
      { price: 500, cost: 210, contents: '50 g' },
      { price: 600, cost: null, contents: '' },
    ]);
  });
});

it.each([
  ['250g', '250 g'],
  ['0,750 l', '0.75 l'],
  ['1.125 KG', '1.125 kg'],
  ['1,000 g', undefined],
  ['1.000 g', undefined],
  ['0 m', undefined],
  ['3 constructor', undefined],
])('reads the contents %j as %j', (typed, contents) => {
  expect(readContents(typed)).toBe(contents);
});
