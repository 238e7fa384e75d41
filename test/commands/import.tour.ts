import { readFile, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import sql from 'sql-template-tag';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { runCli, spawnCli } from '../support/cli.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { makeScratchFolder } from '../support/scratch-folder.js';

let database: TestDatabase;
let options: { cwd: string; env: Record<string, string> };
beforeEach(async () => {
  database = await createTestDatabase();
  options = { cwd: await makeScratchFolder(), env: { DATABASE_URL: database.url } };
});
afterEach(async () => {
  await database.drop();
  await rm(options.cwd, { recursive: true, force: true });
});

async function importing(content: string, ...flags: string[]) {
  await writeFile(path.join(options.cwd, 'in.csv'), content);
  return runCli(['import', 'in.csv', ...flags], options);
}

const count = () =>
  database.db.one<{ products: number; variants: number }>(
    sql`SELECT (SELECT count(*) FROM products) AS products, (SELECT count(*) FROM variants) AS variants`,
  );

describe('the import command', { timeout: 180_000 }, () => {
  it('exits 1 when no row can be taken', async () => {
    expect((await importing('Name,Price\nCap,ask')).code).toBe(1);
  });

  it('exits 2 and names the line, column and reason when some rows are set aside', async () => {
    const { code, stdout } = await importing(
      'Name,Price\nFez,5\nCap,ask',
      '--dry-run',
      '--set-aside',
      'fix.csv',
    );
    expect(code).toBe(2);
    expect(stdout).toContain('Line 3, column “Price”: “ask” is not a price.');
    expect(await readFile(path.join(options.cwd, 'fix.csv'), 'utf8')).toContain('Cap,ask');
    expect((await count()).products).toBe(0);
  });

  it('leaves whole products when killed, completes when run again, and has its result written out by export', async () => {
    const rows = Array.from({ length: 1600 }, (_, n) => `hat-${n},Hat ${n},Size,S,5\nhat-${n},,,M,6`);
    const content = `Handle,Title,Option1 Name,Option1 Value,Variant Price\n${rows.join('\n')}`;
    await writeFile(path.join(options.cwd, 'in.csv'), content);
    const { child, ended } = spawnCli(['import', 'in.csv'], options);
    child.stdout.once('data', () => child.kill('SIGKILL'));
    await ended;
    const { products, variants } = await count();
    expect(products).toBeGreaterThan(0);
    expect(products).toBeLessThan(1600);
    expect(variants).toBe(2 * products);

    expect((await importing(content)).code).toBe(0);
    expect(await count()).toEqual({ products: 1600, variants: 3200 });

    expect((await runCli(['export', 'out.csv'], options)).stdout).toContain('1,600 products');
    expect((await readFile(path.join(options.cwd, 'out.csv'), 'utf8')).match(/^hat-/gm)).toHaveLength(3200);
  });
});
