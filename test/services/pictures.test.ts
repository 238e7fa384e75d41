import { rm } from 'node:fs/promises';
import sql from 'sql-template-tag';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { folderStore } from '../../src/integrations/pictures/folder-store.js';
import { pictureTasks } from '../../src/jobs/pictures.js';
import { addProductPicture, storePicture } from '../../src/services/pictures.js';
import { createTestDatabase } from '../support/database.js';
import { plainPicture, storedFiles } from '../support/pictures.js';
import { makeScratchFolder } from '../support/scratch-folder.js';

const { db, drop } = await createTestDatabase();
const folder = await makeScratchFolder();
const pictures = folderStore(folder);
const services = { db, pictures };
const photo = await plainPicture().jpeg().toBuffer();

beforeAll(() =>
  db.run(sql`
    WITH department AS (INSERT INTO departments (slug, name) VALUES ('all', 'All') RETURNING id)
    INSERT INTO categories (department_id, slug, name) SELECT id, 'hats', 'Hats' FROM department`),
);
beforeEach(() => rm(folder, { recursive: true, force: true }));
afterAll(() => Promise.all([drop(), rm(folder, { recursive: true, force: true })]));

async function newProduct() {
  const { id } = await db.one<{ id: number }>(sql`
    WITH product AS (INSERT INTO products (slug, name) VALUES (gen_random_uuid()::text, 'Hat') RETURNING id),
         variant AS (INSERT INTO variants (product_id) SELECT id FROM product)
    INSERT INTO product_categories SELECT product.id, categories.id FROM product, categories
    RETURNING product_id AS id`);
  return id;
}

async function sweepAfter(hours: number) {
  await db.run(
    sql`UPDATE released_pictures SET released_at = released_at - make_interval(hours => ${hours})`,
  );
  for (const task of pictureTasks(services)) await task.run({}, { number: 1, isLast: false });
  return storedFiles(pictures);
}

describe('adding pictures to a product', () => {
  it('stores every size and gives each picture its own place, also when they arrive together', async () => {
    const id = await newProduct();
    await Promise.all([1, 2, 3].map((n) => addProductPicture(services, id, photo, `View ${n}`)));
    expect(
      await db.rows(sql`SELECT position, width FROM pictures WHERE product_id = ${id} ORDER BY 1`),
    ).toEqual([0, 1, 2].map((position) => ({ position, width: 400 })));
    expect(await sweepAfter(25)).toHaveLength(9);
  });

  it('leaves no files when the product has gone', async () => {
    expect(await addProductPicture(services, 999_999, photo, '')).toMatchObject({ code: 'no-product' });
    expect(await sweepAfter(25)).toEqual([]);
  });

  it('stops at a full gallery', async () => {
    const id = await newProduct();
    await db.run(sql`
      INSERT INTO pictures (product_id, key, width, height) SELECT ${id}, 'k', 1, 1 FROM generate_series(1, 250)`);
    expect(await addProductPicture(services, id, photo, '')).toMatchObject({ code: 'gallery-full' });
  });

  it('leaves no files when one size cannot be written', async () => {
    const put = (name: string, bytes: Uint8Array) =>
      name.endsWith('-400.webp') ? Promise.reject(new Error('Disk full')) : pictures.put(name, bytes);
    await expect(storePicture({ ...pictures, put }, photo)).rejects.toThrow('Disk full');
    expect(await storedFiles(pictures)).toEqual([]);
  });
});

describe('a deleted product', () => {
  it('keeps its files for a day, and then loses them', async () => {
    const id = await newProduct();
    await addProductPicture(services, id, photo, '');
    await db.run(sql`DELETE FROM products WHERE id = ${id}`);
    expect(await sweepAfter(23)).toHaveLength(3);
    expect(await sweepAfter(2)).toEqual([]);
    expect(await db.rows(sql`SELECT key FROM released_pictures`)).toEqual([]);
  });

  it('keeps the files that another table holds, until that lets go too', async () => {
    const id = await newProduct();
    await addProductPicture(services, id, photo, '');
    await db.run(sql`CREATE TABLE keepsakes (picture_key text)`);
    await db.run(sql`CALL hold_pictures('keepsakes', 'picture_key')`);
    await db.run(sql`INSERT INTO keepsakes SELECT key FROM pictures WHERE product_id = ${id}`);
    await db.run(sql`DELETE FROM products WHERE id = ${id}`);
    expect(await sweepAfter(25)).toHaveLength(3);
    await db.run(sql`UPDATE keepsakes SET picture_key = NULL`);
    expect(await sweepAfter(25)).toEqual([]);
  });
});

describe('a replaced logo', () => {
  it('loses its files, while the new logo and files of unknown origin stay', async () => {
    for (const name of ['old-160.webp', 'new-160.webp', 'unknown-160.webp']) await pictures.put(name, photo);
    await db.run(sql`INSERT INTO settings VALUES ('shop', '{"logo": {"key": "old"}}')`);
    await db.run(sql`UPDATE settings SET value = '{"logo": {"key": "new"}}' WHERE section = 'shop'`);
    await db.run(sql`INSERT INTO released_pictures VALUES ('new')`);
    expect(await sweepAfter(25)).toEqual(['new-160.webp', 'unknown-160.webp']);
  });
});
