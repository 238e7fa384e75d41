import { readFile, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { Logger, runMigrations } from 'graphile-worker';
import { runner } from 'node-pg-migrate';
import sql from 'sql-template-tag';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import type { Database } from '../../src/db/database.js';
import { knownMigrations } from '../../src/db/migrate.js';
import { type Entry, readArchive, writeArchive } from '../../src/integrations/archive.js';
import { folderStore } from '../../src/integrations/pictures/folder-store.js';
import { runDueJobs } from '../../src/jobs/runner.js';
import { packagePath } from '../../src/platform/package-path.js';
import { clearWordLists } from '../../src/repositories/search/word-lists.js';
import { queueJob } from '../../src/repositories/system/jobs.js';
import { backUp } from '../../src/services/backup/back-up.js';
import { type RestoreOptions, restore } from '../../src/services/backup/restore.js';
import { installDemo } from '../../src/services/demo/install.js';
import { redirectSearch, steerProduct } from '../../src/services/search/rules.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { approve, openForOrders, orderOn, placeTestOrder, reachReview, stockOf } from '../support/orders.js';
import { addProducts } from '../support/products.js';
import { makeScratchFolder } from '../support/scratch-folder.js';
import { startShop, type TestShop, useShop } from '../support/shop.js';
import { tableContents } from '../support/table-contents.js';

const AWKWARD = 'Tab\there, line\nbreak, \\N, \\. and 🎩';
const databases: TestDatabase[] = [];
let folder: string;
let file: string;
let source: Awaited<ReturnType<typeof newShop>>;

async function newShop(options = {}) {
  const database = await createTestDatabase(options);
  const pictures = folderStore(path.join(folder, `pictures-${databases.push(database)}`));
  return { db: database.db, databaseUrl: database.url, pictures };
}

function addProduct(db: Database, slug: string) {
  return db.one<{ id: number }>(sql`
    WITH department AS (INSERT INTO departments (slug, name) VALUES (${slug}::text, 'Hats') RETURNING id),
    category AS (
      INSERT INTO categories (department_id, slug, name) SELECT id, ${slug}::text, 'Hats' FROM department RETURNING id
    ),
    product AS (
      INSERT INTO products (slug, name, summary, published) VALUES (${slug}::text, 'Hat', ${AWKWARD}, true) RETURNING id
    ),
    placed AS (INSERT INTO product_categories SELECT product.id, category.id FROM product, category)
    INSERT INTO variants (product_id, price, stock) SELECT id, 1250, 3 FROM product RETURNING product_id AS id`);
}

/** A backup with a right checksum and wrong contents. */
async function rewritten(change: (entry: Entry) => Entry) {
  const target = path.join(folder, 'rewritten');
  await writeArchive(target, async (add) => {
    for await (const entry of readArchive(file)) await add(change(entry));
  });
  return target;
}

beforeAll(async () => {
  folder = await makeScratchFolder();
  file = path.join(folder, 'shop.backup');
  source = await newShop();
  const { id } = await addProduct(source.db, 'bowler');
  await steerProduct(source.db, 'derby', id, 'pin');
  await redirectSearch(source.db, 'basket', '/cart');
  // More than one piece, with rows that straddle the cuts.
  await source.db.run(
    sql`INSERT INTO secrets SELECT n::text, repeat('é', 500000) FROM generate_series(1, 5) n`,
  );
  for (const n of [1, 2])
    await queueJob(source.db, 'note', { n, AWKWARD }, { queueName: 'line', jobKey: `k${n}` });
  await source.pictures.put('bowler-160.webp', Buffer.from('picture'));
  await backUp(source, file);
});

afterAll(async () => {
  for (const database of databases) await database.drop();
  await rm(folder, { recursive: true });
});

describe('a backup restored into an empty database', () => {
  it('has every table, job and picture, runs the pending jobs, and goes on numbering and guarding its rows', async () => {
    const target = await newShop({ migrated: false });
    await restore(target, file);
    expect(await tableContents(target.db)).toEqual(await tableContents(source.db));
    expect(String(await target.pictures.read('bowler-160.webp'))).toBe('picture');

    const seen: unknown[] = [];
    await runDueJobs(target.db, [{ name: 'note', run: async (payload) => void seen.push(payload) }]);
    expect(seen).toEqual([1, 2].map((n) => ({ n, AWKWARD })));

    expect(await addProduct(target.db, 'fez')).toEqual({ id: 2 });
    expect(await target.db.rows(sql`SELECT FROM listings WHERE live`)).toHaveLength(2);
    await expect(target.db.run(sql`DELETE FROM departments`)).rejects.toThrow('foreign key');
  });
});

describe('a shop that has sold, after the round trip', () => {
  const [selling, restored] = [useShop(), useShop()];
  const placeOf = ({ db, services }: TestShop) => ({
    db,
    databaseUrl: String(services.config.databaseUrl),
    pictures: services.pictures,
  });

  it('does not give out again the numbers of the orders that it replaced', async () => {
    const live = await startShop();
    onTestFinished(live.stop);
    await openForOrders(live);
    const sketch = { lines: await addProducts(live, [{ name: 'Fez' }]), gateway: 'bank-transfer' };
    const backup = path.join(folder, 'before-orders.backup');
    await backUp(placeOf(live), backup);
    const replaced = await placeTestOrder(live, sketch);
    await restore(placeOf(live), backup, { force: true });
    expect((await placeTestOrder(live, sketch)).id).toBe(replaced.id + 1);
  });

  it('places an order, with the next number and from the stock that was left', async () => {
    await installDemo(selling.services);
    await openForOrders(selling);
    const [hat] = await addProducts(selling, [{ name: 'Last hat', variants: [{ stock: 2 }] }]);
    const first = await placeTestOrder(selling, { lines: [hat] });
    const backup = path.join(folder, 'selling.backup');
    await backUp(placeOf(selling), backup);
    await restore(placeOf(restored), backup);
    expect(await tableContents(restored.db)).toEqual(await tableContents(selling.db));

    const visitor = restored.visitor();
    await visitor.post('/cart/add/last-hat');
    const gateway = await visitor.submit(await reachReview(visitor), '#place-order', { gateway: 'test' });
    const second = await orderOn(restored, await approve(visitor, gateway));
    expect(second).toMatchObject({ id: first.id + 1, status: 'awaiting_stock' });
    expect(await stockOf(restored, hat)).toBe(0);
    await restored.runJobs();
  });
});

describe('a database that holds a shop', () => {
  let target: typeof source;
  let before: unknown;

  beforeAll(async () => {
    target = await newShop();
    for (const slug of ['fez', 'beret']) await addProduct(target.db, slug);
    await queueJob(target.db, 'other', {});
    before = await tableContents(target.db);
  });

  async function expectRefusal(backup: string, reason: string | RegExp, force = true) {
    await expect(restore(target, backup, { force })).rejects.toThrow(reason);
    expect(await tableContents(target.db)).toEqual(before);
  }

  it('is not replaced unasked', () => expectRefusal(file, '--force', false));

  it('is not touched by a damaged backup', async () => {
    const cut = path.join(folder, 'cut');
    await writeFile(cut, (await readFile(file)).subarray(0, -40));
    await expectRefusal(cut, 'is damaged');
    expect(await target.pictures.read('bowler-160.webp')).toBeUndefined();
  });

  it.each([
    ['format', '"version": 1', '"version": 2'],
    ['schema', '"migrations": [', '"migrations": ["999_future",'],
  ])('is not touched by a backup of a newer %s', async (_, was, now) => {
    const edit = ({ name, data }: Entry) => ({ name, data: Buffer.from(String(data).replace(was, now)) });
    await expectRefusal(await rewritten(edit), 'newer version');
  });

  it('is not touched by a backup whose picture lies outside the store', async () => {
    const edit = ({ name, data }: Entry) => ({ name: name.replace('pictures/', 'pictures/../'), data });
    await expectRefusal(await rewritten(edit), 'not a picture');
  });

  it('is not touched when its own backup fails', async () => {
    const saveReplaced: RestoreOptions['saveReplaced'] = async (backUpTo) => {
      await backUpTo(path.join(folder, 'no-such-folder/saved'));
    };
    await expect(restore(target, file, { force: true, saveReplaced })).rejects.toThrow('ENOENT');
    expect(await tableContents(target.db)).toEqual(before);
    expect(await target.pictures.read('bowler-160.webp')).toBeUndefined();
  });

  it('is as it was, pictures included, when the restore is stopped after they were written', async () => {
    const stopping = new AbortController();
    const put: typeof target.pictures.put = (name, bytes) =>
      target.pictures.put(name, bytes).then(() => stopping.abort(new Error('stopped')));
    const storage = { ...target, pictures: { ...target.pictures, put } };
    await expect(restore(storage, file, { force: true, stop: stopping.signal })).rejects.toThrow('stopped');
    expect(await tableContents(target.db)).toEqual(before);
    expect(await target.pictures.read('bowler-160.webp')).toBeUndefined();
  });

  it('is as it was when loading fails half-way', async () => {
    const edit = ({ name, data }: Entry) => ({
      name,
      data: name.startsWith('tables/categories/') ? Buffer.alloc(0) : data,
    });
    await expectRefusal(await rewritten(edit), 'foreign key');
    expect(await target.pictures.read('bowler-160.webp')).toBeUndefined();
  });
});

describe('a shop that is replaced', () => {
  it('has each write either in the saved backup or after the restore', async () => {
    const [target, witness] = [await newShop(), await newShop()];
    await addProduct(target.db, 'before');
    await target.pictures.put('fez-160.webp', Buffer.from('fez'));
    const saved = path.join(folder, 'replaced.backup');
    const waiting = sql`
      SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`;
    let late: Promise<unknown> | undefined;
    await restore(target, file, {
      force: true,
      async saveReplaced(backUpTo) {
        await backUpTo(saved);
        late = addProduct(target.db, 'meanwhile');
        await expect.poll(() => target.db.run(waiting)).toBe(1);
      },
    });
    await late;
    await restore(witness, saved);

    const slugs = sql`SELECT slug FROM products ORDER BY slug`;
    expect(await target.db.rows(slugs)).toEqual([{ slug: 'bowler' }, { slug: 'meanwhile' }]);
    expect(await witness.db.rows(slugs)).toEqual([{ slug: 'before' }]);
    expect(String(await witness.pictures.read('fez-160.webp'))).toBe('fez');
  });

  it('has only the backup’s contents, and every cached subject marked as changed', async () => {
    const target = await newShop();
    await addProduct(target.db, 'fez');
    await queueJob(target.db, 'other', {});
    const tokens = await target.db.rows<{ token: string }>(sql`SELECT token FROM revisions`);
    tokens.push(...(await source.db.rows<{ token: string }>(sql`SELECT token FROM revisions`)));
    await restore(target, file, { force: true });
    expect(await tableContents(target.db)).toEqual(await tableContents(source.db));
    const old = tokens.map(({ token }) => token);
    expect(await target.db.rows(sql`SELECT subject FROM revisions WHERE token = ANY (${old})`)).toEqual([]);
  });
});

describe('a restore while word lists are being made', () => {
  it('waits for them without locking the catalogue', async () => {
    const target = await newShop();
    const waiting = sql`
      SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`;
    const { restored } = await target.db.transaction(async (tx) => {
      await clearWordLists(tx);
      const restored = restore(target, file);
      await expect.poll(() => target.db.rows(waiting), { timeout: 20_000 }).toHaveLength(1);
      await tx.run(sql`LOCK products, listings, search_documents IN ACCESS SHARE MODE NOWAIT`);
      return { restored };
    });
    await restored;
    expect(await target.db.rows(sql`SELECT slug FROM products`)).toEqual([{ slug: 'bowler' }]);
  });
});

describe("another program's database", () => {
  it('is refused even when forced, and is no shop to back up', async () => {
    const other = await newShop({ migrated: false });
    await other.db.run(sql`CREATE TABLE products (name text)`);
    await expect(restore(other, file, { force: true })).rejects.toThrow("another program's");
    await expect(backUp(other, path.join(folder, 'none'))).rejects.toThrow('no shop here');
  });
});

describe('a backup from an older version', () => {
  it('is migrated as it is restored', async () => {
    const old = await newShop({ migrated: false });
    const { databaseUrl } = old;
    await runMigrations({ connectionString: databaseUrl, logger: new Logger(() => () => {}) });
    const dir = packagePath('migrations');
    await runner({ databaseUrl, dir, migrationsTable: 'migrations', direction: 'up', count: 2, log() {} });
    await addProduct(old.db, 'tricorn');
    const oldFile = path.join(folder, 'old.backup');
    const { tables } = await backUp(old, oldFile);

    const target = await newShop();
    await restore(target, oldFile);
    const { db } = target;
    expect(await db.rows(sql`SELECT slug, summary FROM products`)).toEqual([
      { slug: 'tricorn', summary: AWKWARD },
    ]);
    expect(await db.rows(sql`SELECT FROM migrations`)).toHaveLength((await knownMigrations()).length);
    expect(Object.keys(await tableContents(db)).sort()).toEqual(
      Object.keys(await tableContents(source.db)).sort(),
    );
    await addProduct(db, 'fez');

    // The old shop is saved as it is, and then takes a backup of today's schema.
    const saveReplaced: RestoreOptions['saveReplaced'] = async (backUpTo) => {
      expect((await backUpTo(path.join(folder, 'old-replaced.backup'))).tables).toBe(tables);
    };
    await restore(old, file, { force: true, saveReplaced });
    expect(await tableContents(old.db)).toEqual(await tableContents(source.db));
  });
});

describe('a backup taken while the shop is being written to', () => {
  it('holds all of a transaction or none of it', async () => {
    const busy = await newShop();
    await addProduct(busy.db, 'first');
    let writing = true;
    const writer = (async () => {
      for (let n = 0; writing; n++) await addProduct(busy.db, `hat-${n}`);
    })();
    const busyFile = path.join(folder, 'busy.backup');
    await backUp(busy, busyFile);
    writing = false;
    await writer;

    await restore(busy, busyFile, { force: true });
    const { departments = [], variants = [], listings = [] } = await tableContents(busy.db);
    expect([variants.length, listings.length]).toEqual([departments.length, departments.length]);
  });
});
