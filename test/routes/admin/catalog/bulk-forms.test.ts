import sql from 'sql-template-tag';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { addSale, endSale } from '../../../../src/services/catalog/sales.js';
import { type Admin, signedInAdmin } from '../../../support/admin.js';
import { addProducts } from '../../../support/products.js';
import { useShop } from '../../../support/shop.js';

const shop = useShop();
let admin: Admin;
let ids: number[];

beforeAll(async () => {
  admin = await signedInAdmin(shop);
});

beforeEach(async () => {
  await shop.db.run(sql`DELETE FROM products`);
  const products = await addProducts(shop, [
    {
      name: 'Bowler',
      tags: ['Wool'],
      attributes: [{ name: 'Material', values: ['Felt', 'Silk'] }],
      optionNames: ['Size'],
      variants: [
        { options: ['S'], price: 5000 },
        { options: ['M'], price: 5000, salePrice: 4500 },
      ],
    },
    { name: 'Pin', variants: [{ price: 300 }] },
  ]);
  ids = products.map(({ id }) => id);
});

const BEFORE = '5000 5000/4500 300';

async function prices() {
  const rows = await shop.db.rows<{ text: string }>(
    sql`SELECT concat_ws('/', price, sale_price) AS text FROM variants ORDER BY id`,
  );
  return rows.map(({ text }) => text).join(' ');
}

const choose = async (operation: string) =>
  admin.submit(await admin.get('/admin/products'), '#bulk', { scope: 'all', operation });
const send = async (operation: string, fields: object, step = 'apply') =>
  admin.submit(await choose(operation), '#action', { ...fields, step });
const preview = (fields: object) => send('change-prices', fields, 'preview');
const apply = (page: Awaited<ReturnType<typeof choose>>, fields = {}) =>
  admin.submit(page, '#action', { ...fields, step: 'apply' });

describe('changing prices', () => {
  it('shows examples first, then changes them, and can be undone', async () => {
    const page = await preview({ value: '10', rounding: '99' });
    expect(page.text).toContain('Pin $3.00 $3.00');
    expect(page.text).toContain('Bowler, S $50.00 $54.99');
    expect(await prices()).toBe(BEFORE);
    const done = await apply(page);
    expect(done.text).toContain('1 product repriced, up by 10%.');
    expect(await prices()).toBe('5499 5499/4999 300');
    await admin.submit(await admin.get(String(done.$('.notice a').attr('href'))), '[action$=undo]');
    expect(await prices()).toBe(BEFORE);
  });

  it('ends a sale price that is overtaken, skips what would be free, and says both', async () => {
    const page = await preview({ direction: 'down', kind: 'amount', value: '5', withSalePrices: '' });
    expect(page.text).toContain('The sale price of 1 variant would no longer be below the price');
    expect(page.text).toContain('1 variant would cost nothing');
    expect((await apply(page)).text).toContain('1 product left unchanged: a price would fall to nothing.');
    expect(await prices()).toBe('4500 4500 300');
    expect((await admin.get(`/admin/products/${ids[0]}/history`)).text).toContain('Ended a sale price');
  });

  it('does nothing that was not previewed', async () => {
    const page = await apply(await preview({ value: '10' }), { value: '20' });
    expect(page.text).toContain('Examples, up by 20%');
    expect(await prices()).toBe(BEFORE);
  });

  it('leaves a timed sale able to end', async () => {
    const sale = {
      name: 'Half',
      kind: 'percentage',
      value: 500_000,
      rounding: 'none',
      endsAt: null,
    } as const;
    const id = await addSale(shop.db, { ...sale, startsAt: shop.clock.now() }, ids);
    await apply(await preview({ value: '10' }));
    await endSale(shop.db, id);
    expect(await prices()).toBe('5500 5500/4950 330');
  });

  it.each([{ value: 'ten' }, { value: '0' }, { value: '100', direction: 'down' }])(
    'refuses %o, and keeps it',
    async (fields) => {
      const { status, $ } = await preview(fields);
      expect([status, $('[aria-invalid]').val()]).toEqual([422, fields.value]);
    },
  );

  it('ends sale prices', async () => {
    expect((await choose('end-sale-prices')).text).toContain('1 product returned to the ordinary price.');
    expect(await prices()).toBe('5000 5000 300');
  });
});

describe('tags and attributes', () => {
  async function values() {
    const rows = await shop.db.rows<{ name: string }>(sql`
      SELECT name FROM associations JOIN attribute_values v ON v.id = value_id
      WHERE variant_id IS NULL ORDER BY product_id, name`);
    return rows.map(({ name }) => name);
  }

  it('adds and removes tags in any case, and counts only what changed', async () => {
    expect((await send('add-tags', { tags: 'wool' })).text).toContain('1 product tagged “wool”.');
    await send('add-tags', { tags: 'new, warm' });
    await send('remove-tags', { tags: 'WOOL,warm' });
    expect(await shop.db.rows(sql`SELECT DISTINCT tags FROM products`)).toEqual([{ tags: ['new'] }]);
  });

  it('replaces an attribute’s values, and makes those that are new', async () => {
    await send('set-attribute', { name: 'material', values: 'felt\nStraw' });
    expect(await values()).toEqual(['Felt', 'Straw', 'Felt', 'Straw']);
  });

  it('removes one value or all', async () => {
    await send('remove-attribute', { name: 'Material', values: 'Tin' });
    await send('remove-attribute', { name: 'Material', values: 'silk' });
    expect(await values()).toEqual(['Felt']);
    await send('remove-attribute', { name: 'Material' });
    expect(await values()).toEqual([]);
  });

  it('leaves the variants’ options alone', async () => {
    const { text } = await send('set-attribute', { name: 'Size', values: 'One size' });
    expect(text).toContain('1 product left unchanged: it is an option of the variants');
  });
});
