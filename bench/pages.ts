import { chmod, mkdtemp, rm } from 'node:fs/promises';
import { cpus, tmpdir } from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import sql from 'sql-template-tag';
import { type Database, openDatabase } from '../src/db/database.js';
import { useEmbeddedPostgres } from '../src/db/embedded/index.js';
import { migrate } from '../src/db/migrate.js';
import { packagePath } from '../src/platform/package-path.js';
import { importRecords } from '../src/services/import/import-records.js';
import { followLexicon } from '../src/services/search/lexicon.js';
import { settleImportedWords } from '../src/services/search/word-lists.js';
import { createRevisions } from '../src/services/system/revisions.js';
import { adminScenarios } from './pages/admin.js';
import { sketches, toRecord } from './pages/catalog.js';
import { takeCensus } from './pages/census.js';
import { Client } from './pages/client.js';
import { besideFloor, repeated, type Subject, underLoad, warmUp, whenCompressed } from './pages/measure.js';
import { floorScenario, page, shopScenarios } from './pages/scenarios.js';
import { startServer } from './pages/server.js';
import { addOrderHistory, duringTrade } from './pages/trade.js';

const { values: options } = parseArgs({
  options: {
    products: { type: 'string', default: '100000' },
    /** `one`, or `several` for two to six. Unset: a run of each. */
    variants: { type: 'string' },
    /** Adds paid orders until the shop has this many order lines. */
    'order-lines': { type: 'string', default: '0' },
    /** A folder in which to keep the catalogues for the next run. */
    keep: { type: 'string' },
    /** Only the scenarios whose name matches, and only on one connection. */
    only: { type: 'string' },
  },
});
const products = Number(options.products);
if (!Number.isInteger(products) || products < 20_000) throw new Error('--products must be 20000 or more');

const row = (...cells: (string | number)[]): void =>
  console.log(`| ${cells.map((cell) => (typeof cell === 'number' ? cell.toFixed(1) : cell)).join(' | ')} |`);

async function fill(db: Database, several: boolean): Promise<void> {
  function* records(): Generator<ReturnType<typeof toRecord>> {
    for (const sketch of sketches(products, several)) yield toRecord(sketch);
  }
  if (!(await db.maybe(sql`SELECT FROM products WHERE slug = ${`item-${products - 1}`}`))) {
    console.log('Writing the catalogue…');
    await importRecords(
      db,
      { products: records() },
      { shop: { currency: 'USD', digits: 2, locale: 'en-US' } },
    );
  }
  await addOrderHistory(db, products, Number(options['order-lines']));
  // The server's jobs and autovacuum would do all this soon, in the middle of the measurements.
  await settleImportedWords(db, await followLexicon(db, createRevisions(db)));
  const client = await db.pool.connect();
  for (const statement of ['SET statement_timeout = 0', 'VACUUM ANALYZE', 'CHECKPOINT'])
    await client.query(statement);
  client.release(true);
}

async function measure(db: Database, env: Record<string, string>, several: boolean): Promise<void> {
  const everything = shopScenarios(products, takeCensus(products, several));
  const started = performance.now();
  const shop = await startServer([packagePath('dist/cli.js'), 'start'], env);
  const listening = performance.now();
  const floorServer = await startServer([...process.execArgv, packagePath('bench/pages/floor.ts')], env);
  try {
    const client = new Client(shop.url);
    await page(client, '/products', `data-total="${products}"`);
    client.close();
    const seconds = (until: number): string => ((until - started) / 1000).toFixed(1);
    console.log(
      `Serving after ${seconds(listening)} s, and the first listing after ${seconds(performance.now())} s.\n`,
    );

    const all = [...everything, ...(await adminScenarios(db, shop.url))];
    const scenarios = all.filter(({ name }) => new RegExp(options.only ?? '', 'i').test(name));
    const floor: Subject = { origin: floorServer.url, scenario: floorScenario(products) };
    await underLoad(floor.origin, [floor.scenario], 1, 2000);
    row(
      'Request',
      'Median ms',
      '95th ms',
      'Floor ms',
      '× floor',
      'Target',
      'Compressed ms',
      'Repeated ms',
      'Per second, 16 connections',
    );
    row(...Array(9).fill('---'));
    for (const scenario of scenarios) {
      const subject = { origin: shop.url, scenario };
      await warmUp(subject);
      const { median, p95, floorMs } = await besideFloor(subject, floor);
      const compressed = options.only ? '' : (await whenCompressed(subject)).median;
      const again = options.only ? '' : (await repeated(subject)).median;
      const load = options.only ? undefined : await underLoad(shop.url, [scenario], 16, 1500);
      const goal = products <= 100_000 ? scenario.target : undefined;
      const target = goal ? `${goal}${median > goal * floorMs ? ', missed' : ''}` : '';
      row(
        scenario.name,
        median,
        p95,
        floorMs.toFixed(2),
        median / floorMs,
        target,
        compressed,
        again,
        load?.perSecond.toFixed(0) ?? '',
      );
    }
    if (!options.only) {
      const mixture = everything.filter(({ target }) => target);
      const mixed = await duringTrade({ db, origin: shop.url, products }, () =>
        underLoad(shop.url, mixture, 16, 10_000),
      );
      console.log(
        `\nMixed for 10 s on 16 connections, during ${mixed.orders} orders and ${mixed.edits} edits: ` +
          `${mixed.perSecond.toFixed(0)} a second, median ${mixed.median.toFixed(1)} ms, 95th ${mixed.p95.toFixed(1)} ms.`,
      );
    }
    console.log(`\nThe server's memory peaked at ${shop.megabytes()} MB.`);
  } finally {
    await Promise.all([shop.stop(), floorServer.stop()]);
  }
}

async function run(folder: string, variants: string): Promise<void> {
  const dataDir = path.join(folder, `${products}-${variants}`);
  const postgres = await useEmbeddedPostgres({ dataDir });
  const db = openDatabase({ url: postgres.url, poolSize: 4, onError: console.error });
  try {
    console.log(
      `\n${products.toLocaleString('en')} products with ${variants === 'one' ? 'one variant' : 'two to six variants'} each`,
    );
    await migrate(postgres.url);
    await fill(db, variants !== 'one');
    const env = {
      PORT: '0',
      DATABASE_URL: postgres.url,
      DATA_DIR: dataDir,
      IMAGES_DIR: path.join(dataDir, 'images'),
    };
    await measure(db, env, variants !== 'one');
  } finally {
    await db.close();
    await postgres.release();
  }
}

const folder = options.keep ?? (await mkdtemp(path.join(tmpdir(), 'haberdash-bench-')));
if (!options.keep) await chmod(folder, 0o755);
console.log(`Node ${process.version} on ${cpus().length} × ${cpus()[0]?.model}`);
try {
  for (const variants of options.variants ? [options.variants] : ['one', 'several'])
    await run(folder, variants);
} finally {
  if (!options.keep) await rm(folder, { recursive: true, force: true });
}
