import { existsSync } from 'node:fs';
import { readFile, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { listen } from '../../src/commands/http-server.js';
import { runCli, startCli } from '../support/cli.js';
import { createTestDatabase } from '../support/database.js';
import { makeScratchFolder } from '../support/scratch-folder.js';

let cwd: string;
beforeAll(async () => {
  cwd = await makeScratchFolder();
});
afterAll(() => rm(cwd, { recursive: true }));

async function refusal(env: Record<string, string>) {
  const { code, stderr } = await runCli(['start'], { cwd, env });
  expect(code).toBe(1);
  expect(stderr.trim().split('\n')).toHaveLength(1);
  return stderr;
}

describe('a start that cannot work gets one line', () => {
  it('for a taken port', async () => {
    const other = await listen({ host: '127.0.0.1', port: 0 });
    expect(await refusal({ PORT: String(other.port) })).toContain(`Port ${other.port} is already in use`);
    await other.drain();
  });

  it('for a wrong DATABASE_URL', async () => {
    const gone = await createTestDatabase({ migrated: false });
    await gone.drop();
    expect(await refusal({ PORT: '0', DATABASE_URL: gone.url })).toMatch(/does not exist.*DATABASE_URL/);
  });

  it('for a bad setting in .env', async () => {
    await writeFile(path.join(cwd, '.env'), 'PORT=eighty\n');
    const line = await refusal({});
    await rm(path.join(cwd, '.env'));
    expect(line).toContain('PORT must be a whole number');
  });
});

describe('a demo shop on the embedded database', () => {
  let shop: Awaited<ReturnType<typeof startCli>>;
  const pidFile = () => path.join(cwd, 'data/postgres/postmaster.pid');
  const page = async (url: string) => (await fetch(`${url}/products`)).text();

  beforeAll(async () => {
    shop = await startCli(['--demo'], { cwd });
  });
  afterAll(() => shop.stop());

  it('serves its products, and prints a link that creates the first admin', async () => {
    expect(await page(shop.url)).toContain('data-product=');
    const link = /http\S+\/admin\S+/.exec(shop.output.stdout)?.[0] ?? '';
    expect(await (await fetch(link)).text()).toContain('type="password"');
  });

  it('is backed up while it runs, and takes the place of a running shop on a database server', async () => {
    expect(await runCli(['backup', 'shop.backup'], { cwd })).toMatchObject({ code: 0 });
    const database = await createTestDatabase();
    const env = { DATABASE_URL: database.url, IMAGES_DIR: 'moved' };
    const moved = await startCli([], { cwd, env });
    try {
      expect(await page(moved.url)).not.toContain('data-product=');
      expect(await runCli(['restore', 'shop.backup'], { cwd, env })).toMatchObject({ code: 0, stderr: '' });
      await expect.poll(() => moved.output.stdout).toContain('Serving the restored shop');
      const slugs = async (url: string) => (await page(url)).match(/data-product="[^"]+"/g);
      expect(await slugs(moved.url)).toEqual(await slugs(shop.url));
      const picture = /\/images\/[\w.-]+/.exec(await page(moved.url))?.[0];
      expect((await fetch(moved.url + picture)).status).toBe(200);
    } finally {
      await moved.stop();
      await database.drop();
    }
  });

  it('takes over the database that kill -9 left running, and stops it at Ctrl-C', async () => {
    onTestFinished(async () => {
      shop = await startCli([], { cwd });
    });
    const orphan = await readFile(pidFile(), 'utf8');
    await shop.stop('SIGKILL');
    shop = await startCli([], { cwd });
    expect(await page(shop.url)).toContain('data-product=');
    expect(await readFile(pidFile(), 'utf8')).toBe(orphan);

    expect(await shop.stop('SIGINT')).toMatchObject({ code: 0, stderr: '' });
    expect(existsSync(pidFile())).toBe(false);
  });
});
