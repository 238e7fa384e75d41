import sql from 'sql-template-tag';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { type Admin, signedInAdmin } from '../../../support/admin.js';
import { addProducts } from '../../../support/products.js';
import { useShop } from '../../../support/shop.js';

const shop = useShop();
let admin: Admin;

beforeAll(async () => {
  admin = await signedInAdmin(shop);
});

async function restock() {
  await shop.db.run(sql`DELETE FROM products`);
  await addProducts(shop, [
    { name: 'Crème Fedora', variants: [{ sku: 'FED-16_07', stock: 0 }] },
    { name: 'Jester’s two-tone cap', published: false, variants: [{ price: undefined }] },
    ...Array.from({ length: 60 }, (_, n) => ({
      name: `Mask ${n}`,
      published: false,
      categories: [{ department: 'Stage', names: ['Masks'] }],
    })),
  ]);
}

const table = (query: string) => admin.get(`/admin/products?${query}`);

async function names(query: string) {
  const { $ } = await table(query);
  return $('tbody th a')
    .toArray()
    .map((link) => $(link).text());
}

describe('searching the product table', () => {
  beforeAll(restock);

  it.each([
    ['q=fedo+creme', ['Crème Fedora']],
    ['q=fed-16_', ['Crème Fedora']],
    ['q=tone', ['Jester’s two-tone cap']],
    ['status=sold-out', ['Crème Fedora']],
    ['status=draft&in=/departments/headwear', ['Jester’s two-tone cap']],
    [`q=${encodeURIComponent("%'\\:*&!")}`, []],
  ])('finds what %s means', async (query, expected) => {
    expect((await table(query)).status).toBe(200);
    expect(await names(query)).toEqual(expected);
  });

  it('shows each match once over the pages', async () => {
    expect(new Set([...(await names('q=mask')), ...(await names('q=mask&page=2'))]).size).toBe(60);
  });
});

describe('narrowing and sorting the product table', () => {
  beforeAll(async () => {
    await shop.db.run(sql`DELETE FROM products`);
    const brand = (name: string) => [{ name: 'Brand', values: [name] }];
    await addProducts(shop, [
      { name: 'Beret', attributes: brand('Élan'), tags: ['Wool'], variants: [{ price: 3000, stock: 40 }] },
      {
        name: 'apron',
        attributes: brand('Élan'),
        categories: [{ department: 'Stage', names: ['Aprons'] }],
        variants: [{ price: 5000, salePrice: 2000, stock: 2 }],
      },
      { name: 'Derby', attributes: brand('Orr'), published: false, variants: [{ price: 4000, stock: 0 }] },
      { name: 'Cloche', tags: ['wool', 'woolly'] },
    ]);
  });

  it.each([
    ['brand=élan', 'apron Beret'],
    ['brand=Gone', ''],
    ['tag=WOOL', 'Cloche Beret'],
    ['tag=woo', ''],
    ['stock=in', 'Cloche apron Beret'],
    ['stock=low', 'Derby apron'],
    ['stock=out', 'Derby'],
    ['stock=untracked', 'Cloche'],
    ['sale=yes', 'apron'],
    ['sale=no&brand=Élan&q=b&sort=stock', 'Beret'],
    ['sort=name', 'apron Beret Cloche Derby'],
    ['sort=-status', 'Derby Cloche apron Beret'],
    ['sort=category', 'apron Cloche Derby Beret'],
    ['sort=-price', 'Derby Beret apron Cloche'],
    ['sort=stock', 'Derby apron Beret Cloche'],
    ['sort=-stock', 'Beret apron Derby Cloche'],
  ])('lists what %s means', async (query, expected) => {
    expect((await names(encodeURI(query))).join(' ')).toBe(expected);
  });

  it('turns the order round from the heading, and keeps the filters', async () => {
    const { $ } = await table('tag=wool&sort=price');
    expect($('[aria-sort=ascending] a').attr('href')).toBe('/admin/products?tag=wool&sort=-price');
  });
});

describe('acting on many products', () => {
  beforeEach(restock);

  const act = async (query: string, operation: string, category = '') =>
    admin.submit(await table(query), '#bulk', { scope: 'all', operation, category });

  it('publishes all but those without a price', async () => {
    const { text } = await act('status=draft', 'publish');
    expect(text).toContain('60 products published. Undo… 1 product left unchanged: a price is missing.');
  });

  it('never takes a product’s last category', async () => {
    await act('q=fedora', 'add-category', '/categories/masks');
    const { text } = await act('in=/categories/hats', 'remove-category', '/categories/hats');
    expect(text).toContain('1 product removed from “Hats”. Undo… 1 product left unchanged');
    await act('q=fedora', 'move-category', '/categories/hats');
    expect(await names('q=fedora&in=/categories/masks')).toEqual([]);
    expect(await names('in=/categories/hats')).toHaveLength(2);
  });

  it('features only the ticked ones, and tells somebody who has one open', async () => {
    await act('q=mask', 'publish');
    const page = await table('q=mask');
    const ids = String(page.$('[name=ids]').attr('value'));
    const editor = await admin.get(`/admin/products/${ids}`);
    await admin.submit(page, '#bulk', { ids, operation: 'feature-front' });
    expect(await names('status=front')).toEqual(['Mask 59']);
    expect((await admin.submit(editor, '#product')).status).toBe(409);
  });

  it('keeps the ticks and the choices when it refuses', async () => {
    const page = await table('q=mask&page=2');
    const ids = String(page.$('[name=ids]').attr('value'));
    const { status, text, $ } = await admin.submit(page, '#bulk', { ids, operation: 'move-category' });
    expect([status, $('[name=ids]:checked').val(), $('[name=operation]').val()]).toEqual([
      422,
      ids,
      'move-category',
    ]);
    expect(text).toContain('Choose the category too.');
  });

  it('asks again when the list has grown since the question', async () => {
    const question = await act('q=mask', 'delete');
    await addProducts(shop, [{ name: 'Mask of gold' }]);
    const again = await admin.submit(question, 'main form');
    expect(again.text).toContain('Delete 61 products? The list has changed meanwhile');
    expect(await names('q=gold')).toHaveLength(1);
  });

  it('asks before deleting', async () => {
    const question = await act('q=mask', 'delete');
    expect(question.text).toContain('Delete 60 products?');
    expect(await names('q=mask')).toHaveLength(50);
    await admin.submit(question, 'main form');
    expect(await names('')).toHaveLength(2);
  });
});
