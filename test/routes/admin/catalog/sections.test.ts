import sql from 'sql-template-tag';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { flatten, trailName } from '../../../../src/domain/catalog/sections.js';
import { loadNavigation } from '../../../../src/repositories/catalog/navigation.js';
import { type Admin, signedInAdmin } from '../../../support/admin.js';
import { addProduct } from '../../../support/products.js';
import { useShop } from '../../../support/shop.js';

const shop = useShop();
let admin: Admin;

const tree = async () => flatten((await loadNavigation(shop.db)).departments).map(trailName);
const submit = async (path: string, changes = {}) =>
  admin.submit(await admin.get(path), 'main form', changes);

async function pathOf(name: string) {
  return String((await admin.get('/admin/departments')).$(`tbody th a:contains("${name}")`).attr('href'));
}

const moveHatsToStage = async () => submit(await pathOf('Hats'), { parent: '/departments/stage' });

beforeAll(async () => {
  admin = await signedInAdmin(shop);
});

beforeEach(async () => {
  await shop.db.run(sql`DELETE FROM products`);
  await shop.db.run(sql`DELETE FROM categories`);
  await shop.db.run(sql`DELETE FROM departments`);
  await addProduct(shop, {
    name: 'Trilby',
    published: false,
    categories: [{ department: 'Headwear', names: ['Hats', 'Felt'] }],
  });
  await submit('/admin/departments/new', { name: 'Stage' });
  await submit('/admin/categories/new', { name: 'Masks', parent: '/departments/stage' });
});

it('says when a new section has the name of one beside it', async () => {
  const masks = (parent: string) => submit('/admin/categories/new', { name: 'Masks', parent });
  expect((await submit('/admin/departments/new', { name: 'Stage' })).text).toContain('has the same name');
  expect((await masks('/departments/stage')).text).toContain('has the same name');
  expect((await masks('/departments/headwear')).text).not.toContain('has the same name');
});

describe('moving a category', () => {
  it('is refused into itself or what it holds', async () => {
    for (const parent of ['/categories/hats', '/categories/felt']) {
      expect((await submit(await pathOf('Hats'), { parent })).text).toContain('cannot be moved into itself');
    }
  });

  it('takes its own categories along to another department', async () => {
    await moveHatsToStage();
    expect((await tree()).sort()).toEqual([
      'Headwear',
      'Stage',
      'Stage › Hats',
      'Stage › Hats › Felt',
      'Stage › Masks',
    ]);
  });

  it('makes no cycle when two are moved into each other at once', async () => {
    await submit('/admin/categories/new', { name: 'Wigs', parent: '/departments/stage' });
    const [masks, wigs] = [await admin.get(await pathOf('Masks')), await admin.get(await pathOf('Wigs'))];
    const pages = await Promise.all([
      admin.submit(masks, 'main form', { parent: '/categories/wigs' }),
      admin.submit(wigs, 'main form', { parent: '/categories/masks' }),
    ]);
    expect(pages.map(({ status }) => status).sort()).toEqual([200, 422]);
    expect(await tree()).toHaveLength(6);
  });
});

describe('the departments', () => {
  it('stand in the shop in the order given', async () => {
    expect((await tree())[0]).toBe('Headwear');
    await admin.submit(await admin.get('/admin/departments'), '[aria-label="Move Stage up"]');
    expect(await tree()).toEqual([
      'Stage',
      'Stage › Masks',
      'Headwear',
      'Headwear › Hats',
      'Headwear › Hats › Felt',
    ]);
  });
});

describe('deleting', () => {
  it.each([
    ['Stage', 'still holds 2 categories'],
    ['Hats', 'still holds a category'],
    ['Felt', 'still holds products'],
  ])('is refused for %s, which %s', async (name, reason) => {
    await moveHatsToStage();
    const page = await submit(`${await pathOf(name)}/delete`);
    expect(page.status).toBe(422);
    expect(page.text).toContain(reason);
  });

  it('removes an empty one', async () => {
    await moveHatsToStage();
    await submit(`${await pathOf('Headwear')}/delete`);
    expect(await tree()).not.toContain('Headwear');
  });
});
