// npm run bench:import -- [--sizes 10000,100000] [--shape simple|clothing] [FILE...]
// Times the built `import` command, start-up included, into an empty shop on a crash-safe embedded database.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { chmod, mkdtemp, readFile, rm, stat } from 'node:fs/promises';
import type { AddressInfo } from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { createApp } from '../src/app.js';
import { openShop } from '../src/commands/open-shop.js';
import { loadConfig } from '../src/config.js';
import { useEmbeddedPostgres } from '../src/db/embedded/index.js';
import { migrate } from '../src/db/migrate.js';
import { packagePath } from '../src/platform/package-path.js';
import { MARK, MARKED_EVERY, SHAPES, writeCatalogFile } from './import-catalog.js';

const REPORT_USAGE = `data:text/javascript,process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))`;
const TICKS_PER_SECOND = 100;

interface Run {
  products: number;
  seconds: number;
  usage: NodeJS.ResourceUsage;
}

function runImport(file: string, env: Record<string, string>): Promise<Run> {
  const start = performance.now();
  return new Promise((resolve, reject) => {
    const args = ['--import', REPORT_USAGE, packagePath('dist/cli.js'), 'import', file];
    execFile(process.execPath, args, { env, cwd: env.DATA_DIR }, (error, stdout, stderr) => {
      if (error && error.code !== 2) return reject(error);
      resolve({
        products: Number(/Created ([\d,]+)/.exec(stdout)?.[1]?.replaceAll(',', '')),
        seconds: (performance.now() - start) / 1000,
        usage: JSON.parse(stderr.trim().split('\n').at(-1) ?? ''),
      });
    });
  });
}

/** The processor time of the database's ended connections. Only Linux tells. */
async function databaseSeconds(clusterDir: string): Promise<number> {
  await sleep(300);
  const [pid] = (await readFile(path.join(clusterDir, 'postmaster.pid'), 'utf8')).split('\n');
  const fields = (await readFile(`/proc/${pid}/stat`, 'utf8').catch(() => '')).split(' ');
  return (Number(fields[15]) + Number(fields[16])) / TICKS_PER_SECOND;
}

async function checkFindable(env: Record<string, string>, url: string, expected: number): Promise<void> {
  const shop = await openShop(loadConfig(env), url);
  const server = createApp(shop.services).listen(0, '127.0.0.1');
  try {
    await once(server, 'listening');
    for (const page of [`/search?q=${MARK}`, `/products/filter/brand/${MARK}`]) {
      const html = await (
        await fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}${page}`)
      ).text();
      const total = Number(/data-total="(\d+)"/.exec(html)?.[1]);
      if (total !== expected) throw new Error(`${page} lists ${total} products, not ${expected}`);
    }
  } finally {
    server.close();
    await shop.close();
  }
}

async function measure(
  label: string,
  prepare: (folder: string) => Promise<string>,
  marked?: number,
): Promise<object> {
  const folder = await mkdtemp(path.join(os.tmpdir(), 'haberdash-bench-'));
  await chmod(folder, 0o755);
  const { url, clusterDir, release } = await useEmbeddedPostgres({ dataDir: folder });
  try {
    const file = await prepare(folder);
    const env = {
      DATABASE_URL: url,
      DATA_DIR: folder,
      IMAGES_DIR: path.join(folder, 'images'),
      LOG_LEVEL: 'error',
    };
    await migrate(url);
    const before = await databaseSeconds(clusterDir);
    const { products, seconds, usage } = await runImport(file, env);
    const database = (await databaseSeconds(clusterDir)) - before;
    if (marked) await checkFindable(env, url, marked);
    const tenths = (value: number): number => Number(value.toFixed(1));
    return {
      catalogue: label,
      products,
      'file MB': tenths((await stat(file)).size / 1e6),
      seconds: tenths(seconds),
      'products/s': Math.round(products / seconds),
      'Node CPU s': tenths((usage.userCPUTime + usage.systemCPUTime) / 1e6),
      'PostgreSQL CPU s': tenths(database),
      'peak MB': Math.round(usage.maxRSS / 1024),
      'again, s': tenths((await runImport(file, env)).seconds),
    };
  } finally {
    await release();
    await rm(folder, { recursive: true, force: true });
  }
}

const { values, positionals: files } = parseArgs({
  allowPositionals: true,
  options: { sizes: { type: 'string', default: '10000,100000' }, shape: { type: 'string' } },
});
const results: object[] = [];
for (const file of files) results.push(await measure(path.basename(file), async () => path.resolve(file)));
for (const [name, shape] of files.length > 0 ? [] : Object.entries(SHAPES)) {
  if (values.shape && values.shape !== name) continue;
  for (const size of values.sizes.split(',').map(Number)) {
    async function generate(folder: string): Promise<string> {
      const file = path.join(folder, 'catalogue.csv');
      await writeCatalogFile(file, size, shape);
      return file;
    }
    results.push(await measure(name, generate, Math.ceil(size / MARKED_EVERY)));
  }
}
console.table(results);
console.log(
  `${os.availableParallelism()} cores, ${os.cpus()[0]?.model}; load average ${os.loadavg()[0]?.toFixed(1)}`,
);
