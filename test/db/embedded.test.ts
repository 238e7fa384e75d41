import { existsSync } from 'node:fs';
import { mkdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { withConnection } from '../../src/db/connect.js';
import { useEmbeddedPostgres } from '../../src/db/embedded/index.js';
import { makeScratchFolder } from '../support/scratch-folder.js';

let scratch: string;
let dataDir: string;
let clusterDir: string;

const use = () => useEmbeddedPostgres({ dataDir, durable: false });
const pidFile = () => path.join(clusterDir, 'postmaster.pid');
const serverId = async () => Number.parseInt(await readFile(pidFile(), 'utf8'), 10);
const query = (url: string, text: string) =>
  withConnection(url, async (client) => (await client.query(text)).rows);

describe('an embedded database with a long, odd path below a private folder', () => {
  beforeAll(async () => {
    scratch = await makeScratchFolder();
    await mkdir(path.join(scratch, 'private'), { mode: 0o700 });
    dataDir = path.join(scratch, 'private', 'my shop, née Jo’s', 'x'.repeat(80));
    const postgres = await use();
    clusterDir = postgres.clusterDir;
    await query(postgres.url, 'CREATE EXTENSION pg_trgm');
    await postgres.release();
  });

  afterAll(async () => {
    for (const folder of [path.dirname(clusterDir), scratch])
      await rm(folder, { recursive: true, force: true });
  });

  it('leaves the folder private', async () => {
    expect((await stat(path.join(scratch, 'private'))).mode & 0o777).toBe(0o700);
  });

  it('keeps its data between starts, and takes Cyrillic for letters', async () => {
    const postgres = await use();
    const rows = await query(postgres.url, "SELECT similarity('ШЛЯПА', 'шляпа')");
    await postgres.release();
    expect(rows).toEqual([{ similarity: 1 }]);
  });

  it('is shared by users who come together, and stopped by the last to leave', async () => {
    const [first, second] = await Promise.all([use(), use()]);
    await first.release();
    expect(await query(second.url, 'SELECT 1 AS one')).toEqual([{ one: 1 }]);
    await second.release();
    expect(existsSync(pidFile())).toBe(false);
  });

  it('comes back at the same address when it is killed, though its process id is taken by then', async () => {
    const postgres = await use();
    const killed = await serverId();
    const record = await readFile(pidFile(), 'utf8');
    process.kill(killed, 'SIGKILL');
    await writeFile(pidFile(), record.replace(/^\d+/, '1'));
    await expect.poll(async () => [1, killed].includes(await serverId())).toBe(false);
    await expect.poll(() => query(postgres.url, 'SELECT 1 AS one')).toEqual([{ one: 1 }]);
    await postgres.release();
    expect(existsSync(pidFile())).toBe(false);
  });
});
