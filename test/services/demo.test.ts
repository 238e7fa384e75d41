import { readdir, rm } from 'node:fs/promises';
import sql, { raw } from 'sql-template-tag';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import type { Database } from '../../src/db/database.js';
import { pictureFile, pictureWidths } from '../../src/domain/pictures.js';
import { shopSettings } from '../../src/domain/settings/shop.js';
import { readDemoDepartments } from '../../src/integrations/demo-files.js';
import { folderStore } from '../../src/integrations/pictures/folder-store.js';
import { packagePath } from '../../src/platform/package-path.js';
import { loadSettings, saveSettings } from '../../src/repositories/settings/settings.js';
import { installDemo } from '../../src/services/demo/install.js';
import { removeDemo } from '../../src/services/demo/remove.js';
import { importRecords } from '../../src/services/import/import-records.js';
import { type PictureServices, sweepPictures } from '../../src/services/pictures.js';
import { createTestDatabase } from '../support/database.js';
import { storedFiles } from '../support/pictures.js';
import { makeScratchFolder } from '../support/scratch-folder.js';

const products = (await readDemoDepartments()).flatMap((department) => department.products);
const TABLES = ['departments', 'categories', 'products', 'attribute_types', 'attribute_values'];

let db: Database;
let services: PictureServices;
let cleanUp: () => Promise<unknown>;

beforeEach(async () => {
  const [database, folder] = await Promise.all([createTestDatabase(), makeScratchFolder()]);
  db = database.db;
  services = { db, pictures: folderStore(folder) };
  cleanUp = () => Promise.all([database.drop(), rm(folder, { recursive: true })]);
});
afterEach(() => cleanUp());

async function slugsIn(source: string) {
  const rows = await db.rows<{ slug: string }>(
    sql`SELECT slug FROM ${raw(source)} ORDER BY slug COLLATE "C"`,
  );
  return rows.map(({ slug }) => slug);
}
const catalogue = () => Promise.all(TABLES.map(slugsIn));

async function filesADayLater() {
  await db.run(sql`UPDATE released_pictures SET released_at = now() - interval '25 hours'`);
  await sweepPictures(services);
  return storedFiles(services.pictures);
}

function addOwnProduct() {
  const own = {
    name: 'Own hat',
    categories: [{ department: 'Millinery', names: ['Hats', 'Formal hats'] }],
    attributes: [{ name: 'Colour', values: ['Red'] }],
    variants: [{ price: 1000 }],
  };
  return importRecords(db, { products: [own] }, { shop: { currency: 'USD', digits: 2, locale: 'en-US' } });
}

describe('a new shop', () => {
  it('gets the whole demo once, also from two processes at a time', async () => {
    expect((await Promise.all([installDemo(services), installDemo(services)])).sort()).toEqual([false, true]);

    expect(await slugsIn('products WHERE published')).toHaveLength(products.length);
    expect(await slugsIn('products WHERE featured_on_front')).toHaveLength(8);
    expect(await slugsIn('attribute_types WHERE field IS NULL')).toEqual([
      'brand',
      'colour',
      'material',
      'size',
    ]);
    expect(await slugsIn('attribute_values')).toContain('10-25');
    expect(await slugsIn('categories')).toContain('hats');
    expect(await slugsIn('products')).toEqual(
      expect.arrayContaining(products.flatMap(({ related }) => related)),
    );
    expect((await loadSettings(db)).get('demo')).toEqual({ installed: true, active: true });

    const pictures = await db.rows<{ key: string; width: number }>(sql`SELECT key, width FROM pictures`);
    const needed = pictures
      .flatMap(({ key, width }) => pictureWidths(width).map((w) => pictureFile(key, w)))
      .sort();
    expect(await filesADayLater()).toEqual(needed);
    expect((await readdir(packagePath('demo/pictures'))).sort()).toEqual(needed);
    expect(
      await db.one(sql`
        SELECT options, price, stock, key FROM variants JOIN pictures ON pictures.id = picture_id
        WHERE sku = 'MIL-101-GREY-L'`),
    ).toEqual({ options: ['Grey', 'L'], price: 13_900, stock: 0, key: 'demo-top-hat-grey' });
  });

  it('stays empty when a late step fails, and is filled at the next try', async () => {
    const before = await catalogue();
    await db.run(sql`ALTER TABLE settings ADD CONSTRAINT fault CHECK (section <> 'demo')`);
    await expect(installDemo(services)).rejects.toThrow('fault');
    expect(await catalogue()).toEqual(before);
    expect(await filesADayLater()).toEqual([]);
    await db.run(sql`ALTER TABLE settings DROP CONSTRAINT fault`);
    expect(await installDemo(services)).toBe(true);
  });
});

describe('a shop that has had data', () => {
  it('gets no demo, even after it was emptied', async () => {
    await addOwnProduct();
    expect(await installDemo(services)).toBe(false);
    for (const table of ['products', 'categories', 'departments'])
      await db.run(sql`DELETE FROM ${raw(table)}`);
    expect(await installDemo(services)).toBe(false);
    expect(await storedFiles(services.pictures)).toEqual([]);
  });
});

describe('removing the demo', () => {
  it('leaves the shop as it was before, for good', async () => {
    const before = await catalogue();
    await installDemo(services);
    await removeDemo(services);
    expect(await installDemo(services)).toBe(false);
    expect(await catalogue()).toEqual(before);
    expect(await filesADayLater()).toEqual([]);
    const settings = await loadSettings(db);
    expect([settings.get('shop'), settings.get('demo')]).toEqual([{}, { installed: true, active: false }]);
  });

  it('keeps what the owner added or edited, and what that relies on', async () => {
    await installDemo(services);
    await addOwnProduct();
    await saveSettings(db, shopSettings, { name: 'Own shop' });
    await db.run(sql`UPDATE products SET version = version + 1 WHERE slug = 'crystal-ball'`);
    await db.run(sql`UPDATE categories SET name = 'Shoes' WHERE slug = 'footwear'`);
    await removeDemo(services);

    expect(await slugsIn('products')).toEqual(['crystal-ball', 'own-hat']);
    expect(await slugsIn('categories')).toEqual([
      'footwear',
      'formal-hats',
      'hats',
      'magic-and-mystery',
      'stage-props',
    ]);
    expect(await slugsIn('departments')).toEqual(['costume', 'millinery', 'props']);
    const values = await slugsIn('attribute_values');
    expect(values).toEqual(expect.arrayContaining(['red', 'purple', '10-25']));
    expect(values).not.toContain('green');
    expect((await loadSettings(db)).get('shop')).toEqual({ name: 'Own shop' });
    expect(await filesADayLater()).toHaveLength(4);
  });
});
