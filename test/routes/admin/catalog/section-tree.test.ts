import sql from 'sql-template-tag';
import { beforeAll, beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { flatten, trailName } from '../../../../src/domain/catalog/sections.js';
import { loadNavigation } from '../../../../src/repositories/catalog/navigation.js';
import { type Admin, signedInAdmin } from '../../../support/admin.js';
import { describeInBrowser, launchBrowser } from '../../../support/browser.js';
import { listedSlugs } from '../../../support/listing-page.js';
import { addProducts } from '../../../support/products.js';
import { useShop } from '../../../support/shop.js';
import type { Page } from '../../../support/visitor.js';

const shop = useShop();
let admin: Admin;

const sections = async () => flatten((await loadNavigation(shop.db)).departments);
const tree = async () => (await sections()).map(trailName);
const BEFORE = ['Stage', 'Stage › Capes', 'Stage › Hats', 'Stage › Hats › Felt', 'Stage › Masks'];

async function move(names: string[], fields: Record<string, string>) {
  const ids = (await sections()).filter(({ name }) => names.includes(name)).map(({ id }) => id);
  return admin.submit(await admin.get('/admin/departments'), '#move', { ids, ...fields });
}

beforeAll(async () => {
  admin = await signedInAdmin(shop);
});

beforeEach(async () => {
  for (const emptying of [
    sql`DELETE FROM products`,
    sql`DELETE FROM categories`,
    sql`DELETE FROM departments`,
  ])
    await shop.db.run(emptying);
  await addProducts(
    shop,
    [['Hats', 'Felt'], ['Masks'], ['Capes']].map((names) => ({
      name: `One of the ${names[0]}`,
      categories: [{ department: 'Stage', names }],
    })),
  );
});

describe('ticked categories', () => {
  it('move under a new department with all that they hold, however often it is asked', async () => {
    for (const department of ['Headwear', 'headwear']) {
      expect((await move(['Hats', 'Felt', 'Masks'], { department })).html).toContain(
        '2 categories moved to “Headwear”',
      );
      expect(await tree()).toEqual([
        'Stage',
        'Stage › Capes',
        'Headwear',
        'Headwear › Hats',
        'Headwear › Hats › Felt',
        'Headwear › Masks',
      ]);
    }
    expect(listedSlugs(await shop.visitor().get('/departments/headwear'))).toEqual([
      'one-of-the-hats',
      'one-of-the-masks',
    ]);
  });

  it.each([
    [['Capes', 'Hats'], { parent: '/categories/felt' }, 'cannot be moved into itself'],
    [['Capes'], { parent: '' }, 'Choose a department or a category.'],
    [[], { department: 'Unwanted' }, 'Tick the categories to move first.'],
  ])('%j stay, and stay ticked, when %j is refused', async (names, fields, reason) => {
    const page = await move(names, fields);
    expect([page.status, page.$('[name=ids]:checked').length]).toEqual([422, names.length]);
    expect(page.text).toContain(reason);
    expect(await tree()).toEqual(BEFORE);
  });
});

describe('undoing a move', () => {
  async function undo(moved: Page) {
    return admin.submit(await admin.get(String(moved.$('.notice a').attr('href'))), '[action$="/undo"]');
  }

  it('puts the categories back in their order, and deletes the department that it made', async () => {
    await undo(await move(['Felt', 'Capes'], { department: 'Headwear' }));
    expect(await tree()).toEqual(BEFORE);
  });

  it('leaves one that has been moved since, and says so', async () => {
    const first = await move(['Hats', 'Masks'], { department: 'Headwear' });
    await move(['Masks'], { parent: '/categories/capes' });
    expect((await undo(first)).text).toContain('The category “Masks” has been moved since.');
    expect(await tree()).toEqual([
      'Stage',
      'Stage › Capes',
      'Stage › Capes › Masks',
      'Stage › Hats',
      'Stage › Hats › Felt',
    ]);
  });

  it('never puts a category inside itself', async () => {
    const first = await move(['Felt'], { parent: '/departments/stage' });
    await move(['Hats'], { parent: '/categories/felt' });
    expect((await undo(first)).text).toContain('The category “Felt” cannot go back');
    expect(await tree()).toContain('Stage › Felt › Hats');
  });
});

describeInBrowser('a dragged category', () => {
  it('goes before the row at whose edge it is dropped, or into the row', async () => {
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(`${shop.url}/admin/sign-in?next=/admin/departments`);
    await page.getByLabel('E-mail').fill(admin.staff.email);
    await page.getByLabel('Password').fill(admin.staff.password);
    await page.keyboard.press('Enter');
    const row = (slug: string) => page.locator(`tr[data-path="/categories/${slug}"]`);
    await row('masks').dragTo(row('capes'), { targetPosition: { x: 300, y: 4 } });
    await page.getByText('moved to “Stage”').waitFor();
    await row('capes').dragTo(row('hats'));
    await page.getByText('moved to “Hats”').waitFor();
    expect(await tree()).toEqual([
      'Stage',
      'Stage › Masks',
      'Stage › Hats',
      'Stage › Hats › Felt',
      'Stage › Hats › Capes',
    ]);
  });
});
