import { beforeAll, describe, expect, it } from 'vitest';
import { type Admin, signedInAdmin } from '../../../support/admin.js';
import { addProduct } from '../../../support/products.js';
import { useShop } from '../../../support/shop.js';
import type { Page } from '../../../support/visitor.js';

const shop = useShop();
let admin: Admin;

beforeAll(async () => {
  admin = await signedInAdmin(shop);
  await addProduct(shop, { name: 'Trilby', attributes: [{ name: 'Brand', values: ['Lock'] }] });
});

const rows = ({ $ }: Page) =>
  $('tbody th a')
    .toArray()
    .map((link) => $(link).text());
const follow = (page: Page, name: string, suffix = '') =>
  admin.get(`${page.$(`tbody th a:contains("${name}")`).attr('href')}${suffix}`);
const typePage = async (name: string, suffix = '') =>
  follow(await admin.get('/admin/attributes'), name, suffix);
const totalAt = async (path: string) => (await shop.visitor().get(path)).$('[data-total]').attr('data-total');

describe('price ranges', () => {
  const add = async (fields: Record<string, string>) =>
    admin.submit(await typePage('Price'), '#add-value', fields);

  it('are named after their ends, stand in order, filter the shop, and are renamed when an end moves', async () => {
    await add({ lowerBound: '10', upperBound: '12,50', slug: 'middle' });
    expect(rows(await add({ upperBound: '10' }))).toEqual(['Under $10', '$10 – $12.50']);
    expect([
      await totalAt('/products/filter/price/middle'),
      await totalAt('/products/filter/price/under-10'),
    ]).toEqual(['1', '0']);

    const page = await admin.submit(await follow(await typePage('Price'), 'Under'), 'main form', {
      upperBound: '8',
    });
    expect(rows(page)[0]).toBe('Under $8');
  });

  it('must end above their start, and have an end', async () => {
    expect((await add({ lowerBound: '5', upperBound: '5' })).text).toContain('must end above');
    expect((await add({ name: 'Any' })).text).toContain('at least one end');
  });
});

describe('a built-in filter', () => {
  it('cannot be deleted', async () => {
    expect((await admin.submit(await typePage('Price', '/delete'), 'main form')).status).toBe(422);
  });

  it('keeps its meaning when a value is renamed', async () => {
    await admin.submit(await follow(await typePage('Offers'), 'On sale'), 'main form', { name: 'Reduced' });
    expect(await totalAt('/products/filter/offer/on-sale')).toBe('0');
  });
});

describe('an owner’s filter', () => {
  it('takes values, once each, in any order', async () => {
    let page = await admin.submit(await admin.get('/admin/attributes/new'), 'main form', { name: 'Season' });
    for (const name of ['Winter', 'Autumn']) page = await admin.submit(page, '#add-value', { name });
    expect((await admin.submit(page, '#add-value', { name: 'WINTER' })).status).toBe(422);
    page = await admin.submit(page, '[aria-label="Move Winter up"]');
    expect(rows(page)).toEqual(['Winter', 'Autumn']);
    expect(rows(await admin.submit(page, '[action$="/sort"]'))).toEqual(['Autumn', 'Winter']);
  });

  it('keeps old links when renamed, and its products when deleted', async () => {
    await admin.submit(await typePage('Brand', '/edit'), 'main form', { name: 'Maker', slug: '' });
    expect((await shop.visitor().get('/products/filter/brand/lock')).path).toBe(
      '/products/filter/maker/lock',
    );
    expect(rows(await admin.submit(await typePage('Maker', '/delete'), 'main form'))).not.toContain('Maker');
    expect(await totalAt('/products')).toBe('1');
  });
});
