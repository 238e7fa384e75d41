// npm run bench:edits -- [--products 27000]
// Times checkouts of the very products that a large edit is changing, from the edit's start to the end of its jobs.
import { chmod, mkdtemp, rm } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import sql, { raw } from 'sql-template-tag';
import { openShop } from '../src/commands/open-shop.js';
import { loadConfig } from '../src/config.js';
import { useEmbeddedPostgres } from '../src/db/embedded/index.js';
import { migrate } from '../src/db/migrate.js';
import { THE_SHOP } from '../src/domain/events.js';
import type { ProductRecord } from '../src/domain/import/product-record.js';
import { allTasks } from '../src/jobs/index.js';
import { runDueJobs } from '../src/jobs/runner.js';
import { actOnProducts } from '../src/services/catalog/edits/act-on-products.js';
import { undoEdit } from '../src/services/catalog/edits/undo.js';
import { mergeSection } from '../src/services/catalog/merge-sections.js';
import { saveSection } from '../src/services/catalog/sections.js';
import { saveValue } from '../src/services/filters/attributes.js';
import { mergeValues } from '../src/services/filters/merging.js';
import { importRecords } from '../src/services/import/import-records.js';
import type { Services } from '../src/services/services.js';
import { openForOrders, placeTestOrder } from '../test/support/orders.js';
import type { TestShop } from '../test/support/shop.js';

const MOVED = 10_000;
const PAUSE_MS = 100;

function* products(count: number): Generator<ProductRecord> {
  for (let n = 0; n <= count; n++) {
    yield {
      name: `Hat ${n}`,
      description: Array.from({ length: 40 }, (_, at) => `word${'abcdefghij'[(n * at) % 10]}${at}`).join(' '),
      categories: [{ department: 'Headwear', names: [n < MOVED ? 'Caps' : 'Hats'] }],
      attributes: [{ name: 'Brand', values: [n < count ? 'Loom' : 'Weft'] }],
      variants: [{ price: 1000, stock: 1000 }],
    };
  }
}

async function measure(services: Services, edit: string, work: () => Promise<unknown>): Promise<object> {
  const shop = { db: services.db, services } as TestShop;
  const tasks = allTasks(services).filter(({ name }) => ['run-edit', 'refresh-outdated'].includes(name));
  const times: number[] = [];
  let isOver = false;
  async function buy(): Promise<void> {
    while (!isOver) {
      const start = performance.now();
      await placeTestOrder(shop, { lines: [{ variantId: 1 + Math.floor(Math.random() * MOVED) }] });
      times.push(performance.now() - start);
      await sleep(PAUSE_MS);
    }
  }
  const buying = buy();
  const start = performance.now();
  const seconds = (): number => Number(((performance.now() - start) / 1000).toFixed(1));
  await work();
  const answered = seconds();
  const failures = await runDueJobs(services.db, tasks);
  if (failures.length > 0) throw new Error(`A job failed: ${JSON.stringify(failures)}`);
  const finished = seconds();
  isOver = true;
  await buying;
  times.sort((a, b) => a - b);
  return {
    edit,
    'answered, s': answered,
    'finished, s': finished,
    checkouts: times.length,
    'median ms': Math.round(times[times.length >> 1] ?? 0),
    'longest ms': Math.round(times.at(-1) ?? 0),
  };
}

async function measureAll(services: Services, count: number): Promise<object[]> {
  const { db } = services;
  await importRecords(db, { products: products(count) }, { shop: services.settings.shop });
  await openForOrders({ db, services } as TestShop);
  const row = <Row>(table: string, name: string): Promise<Row & { id: number }> =>
    db.one(sql`SELECT * FROM ${raw(table)} WHERE name = ${name}`);
  const loom = await row<Parameters<typeof saveValue>[1]>('attribute_values', 'Loom');
  const weft = await row('attribute_values', 'Weft');
  const [caps, hats] = [await row('categories', 'Caps'), await row('categories', 'Hats')];
  const ids = Array.from({ length: MOVED }, (_, at) => at + 1);
  const parameters = { categoryId: hats.id, categoryName: 'Hats' };
  const renamed = {
    id: caps.id,
    name: 'Bonnets',
    slug: 'caps',
    description: '',
    parent: '/departments/headwear',
  };
  let moveId = 0;
  const edits: Record<string, () => Promise<unknown>> = {
    none: () => sleep(5000),
    'rename the brand': () => saveValue(db, { ...loom, name: 'Shuttle' }),
    'merge the brand': () => mergeValues(db, [loom.id], weft.id),
    'move 10,000': async () => {
      moveId = await actOnProducts(db, 'move-category', ids, { parameters });
    },
    'undo the move': () => undoEdit(db, moveId, THE_SHOP),
    'rename their category': () => saveSection(db, 'categories', renamed),
    'merge their category': () => mergeSection(db, 'categories', caps.id, '/categories/hats'),
  };
  const results: object[] = [];
  for (const [name, work] of Object.entries(edits)) results.push(await measure(services, name, work));
  return results;
}

const { values } = parseArgs({ options: { products: { type: 'string', default: '27000' } } });
const folder = await mkdtemp(path.join(os.tmpdir(), 'haberdash-bench-'));
await chmod(folder, 0o755);
const { url, release } = await useEmbeddedPostgres({ dataDir: folder });
try {
  await migrate(url);
  const env = {
    DATABASE_URL: url,
    DATA_DIR: folder,
    IMAGES_DIR: path.join(folder, 'images'),
    LOG_LEVEL: 'error',
  };
  const { services, close } = await openShop(loadConfig(env), url);
  console.table(await measureAll(services, Math.max(Number(values.products), MOVED)).finally(close));
  console.log(`${os.availableParallelism()} cores; load average ${os.loadavg()[0]?.toFixed(1)}`);
} finally {
  await release();
  await rm(folder, { recursive: true, force: true });
}
