import sql from 'sql-template-tag';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { type Admin, signedInAdmin } from '../../../support/admin.js';
import { addProduct, addProducts } from '../../../support/products.js';
import { useShop } from '../../../support/shop.js';

const shop = useShop();
let admin: Admin;
let small: number | undefined;
let large: number | undefined;
let pin: { id: number; variantId: number };

beforeAll(async () => {
  admin = await signedInAdmin(shop);
});

beforeEach(async () => {
  await shop.db.run(sql`DELETE FROM products`);
  const bowler = await addProduct(shop, {
    name: 'Bowler',
    optionNames: ['Size'],
    variants: [
      { options: ['S'], price: 5000, stock: 5, sku: 'B-S' },
      { options: ['L'], price: 5000, salePrice: 4500, stock: 5, sku: 'B-L' },
    ],
  });
  [small, large] = bowler.variantIds;
  pin = await addProduct(shop, { name: 'Pin', variants: [{ price: 300 }] });
});

const BEFORE = ['5000 - 5 B-S', '5000 4500 5 B-L', '300 - - '];

async function stored() {
  const rows = await shop.db.rows<Record<string, unknown>>(
    sql`SELECT price, sale_price, stock, sku FROM variants ORDER BY id`,
  );
  return rows.map((row) =>
    Object.values(row)
      .map((value) => value ?? '-')
      .join(' '),
  );
}

const grid = (query = '') => admin.get(`/admin/products/grid?${query}`);
const sellOne = () => shop.db.run(sql`UPDATE variants SET stock = stock - 1 WHERE id = ${small}`);

describe('the grid of variants', () => {
  it('opens on the ticked products', async () => {
    const table = await admin.get('/admin/products');
    const { $ } = await admin.submit(table, '#bulk', { ids: pin.id, operation: 'grid' });
    expect($('[name=variantIds]').val()).toBe(String(pin.variantId));
  });

  it('writes only the changed cells, as one edit that can be undone', async () => {
    const page = await grid();
    await sellOne();
    const saved = await admin.submit(page, '#grid', {
      [`price.${small}`]: '55,5',
      [`salePrice.${large}`]: '',
      [`stock.${pin.variantId}`]: '7',
      [`sku.${pin.variantId}`]: ' P-1 ',
    });
    expect(saved.text).toContain('2 products changed in the grid.');
    expect(await stored()).toEqual(['5550 - 4 B-S', '5000 - 5 B-L', '300 - 7 P-1']);
    await admin.submit(await admin.get(String(saved.$('.notice a').attr('href'))), '[action$=undo]');
    expect(await stored()).toEqual(BEFORE.with(0, '5000 - 4 B-S'));
  });

  it('reports a cell that changed meanwhile, and replaces it at the second save', async () => {
    const page = await grid();
    await sellOne();
    const told = await admin.submit(page, '#grid', { [`stock.${small}`]: '20', [`sku.${large}`]: 'NEW' });
    expect(told.text).toContain('It became 4 meanwhile.');
    expect(await stored()).toEqual(BEFORE.with(0, '5000 - 4 B-S'));
    await admin.submit(told, '#grid');
    expect(await stored()).toEqual(['5000 - 20 B-S', '5000 4500 5 NEW', '300 - - ']);
  });

  it('still sees a conflict after a refusal for another reason', async () => {
    const page = await grid();
    await sellOne();
    const refused = await admin.submit(page, '#grid', { [`stock.${small}`]: '20', [`price.${large}`]: 'x' });
    const told = await admin.submit(refused, '#grid', { [`price.${large}`]: '60' });
    expect(told.text).toContain('It became 4 meanwhile.');
  });

  it.each([
    ['price', 'cheap', 'Enter an amount'],
    ['price', '', 'A published product needs a price.'],
    ['price', '45', 'The price must be above the sale price.'],
    ['salePrice', '50', 'The sale price must be below the price.'],
    ['stock', '-1', 'Enter a whole number'],
  ])('refuses the %s “%s”, and keeps all typing', async (field, typed, cause) => {
    const cells = { [`${field}.${large}`]: typed, [`sku.${small}`]: 'NEW' };
    const { status, $ } = await admin.submit(await grid(), '#grid', cells);
    expect([status, $('[aria-invalid]').val(), $(`[name="sku.${small}"]`).val()]).toEqual([
      422,
      typed,
      'NEW',
    ]);
    expect($('.field-error').text()).toContain(cause);
    expect($('.notice a').attr('href')).toBe(`#${$('[aria-invalid]').attr('id')}`);
    expect(await stored()).toEqual(BEFORE);
  });

  it('saves the rest when a variant has been deleted, and says so', async () => {
    const page = await grid();
    await shop.db.run(sql`DELETE FROM products WHERE id = ${pin.id}`);
    const cells = { [`price.${pin.variantId}`]: '4', [`stock.${small}`]: '9' };
    expect((await admin.submit(page, '#grid', cells)).text).toContain('1 of the variants that you edited');
    expect(await stored()).toEqual(['5000 - 9 B-S', BEFORE[1]]);
  });

  it('shows each variant once over its pages, in the table’s order', async () => {
    const variants = Array.from({ length: 249 }, (_, n) => ({ options: [String(n)] }));
    await addProducts(shop, [{ name: 'Anklet', optionNames: ['Size'], variants }]);
    const first = await grid('sort=name');
    expect(String(first.$('[name=variantIds]').val()).split(',').at(-1)).toBe(String(small));
    const second = await admin.submit(first, '#grid', { toPage: 2 });
    expect(second.$('[name=variantIds]').val()).toBe(`${large},${pin.variantId}`);
  });
});
