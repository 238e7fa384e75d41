import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, rename, rm, symlink, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { withConnection } from '../../src/db/connect.js';
import { type EmbeddedOptions, useEmbeddedPostgres } from '../../src/db/embedded/index.js';
import { assertRuntimeFound } from '../../src/db/embedded/programs.js';
import { makeScratchFolder } from '../support/scratch-folder.js';

const LONG = 'x'.repeat(80);
let seed: string;
let scratch: string;
let notices: string[];
let inUse: Set<() => Promise<void>>;

const at = (...names: string[]) => path.join(scratch, ...names);
const copy = (from: string, to: string, how = '-a') => void execFileSync('cp', [how, from, to]);

async function open(dataDir: string, options: Partial<EmbeddedOptions> = {}) {
  const onNotice = (notice: string) => void notices.push(notice);
  const postgres = await useEmbeddedPostgres({ dataDir, durable: false, onNotice, ...options });
  const query = (text: string) =>
    withConnection(postgres.url, async (client) => (await client.query(text)).rows);
  async function release() {
    if (inUse.delete(release)) await postgres.release();
  }
  inUse.add(release);
  return {
    ...postgres,
    query,
    release,
    sell: (item: string) => query(`INSERT INTO sold VALUES ('${item}')`),
    sold: async () => (await query('SELECT item FROM sold')).map(({ item }) => item),
    startedAt: () => query('SELECT pg_postmaster_start_time()'),
  };
}

async function soldIn(dataDir: string, item?: string) {
  const shop = await open(dataDir);
  if (item) await shop.sell(item);
  const sold = await shop.sold();
  await shop.release();
  return sold;
}

beforeAll(async () => {
  [seed, inUse] = [await makeScratchFolder(), new Set()];
  const shop = await open(seed);
  await shop.query("CREATE TABLE sold AS SELECT 'fez' AS item");
  // The two templates are most of a cluster, which every test copies.
  await shop.query('UPDATE pg_database SET datistemplate = false');
  for (const name of ['template0', 'template1']) await shop.query(`DROP DATABASE ${name}`);
  await shop.release();
});
afterAll(() => rm(seed, { recursive: true }));

beforeEach(async () => {
  [scratch, notices] = [await makeScratchFolder(), []];
});
afterEach(async () => {
  for (const release of [...inUse]) await release();
  await rm(scratch, { recursive: true });
});

describe.each([
  ['a socket in its folder', 'shop', false],
  ['a socket in /tmp', LONG, false],
  ['a port, started by pg_ctl as on Windows', 'shop', true],
])('a running database with %s', (_, name, asOnWindows) => {
  beforeEach(() => copy(seed, at(name)));

  it('is not reached or stopped through a copy of its folder, which opens as a shop of its own', async () => {
    const original = await open(at(name), { asOnWindows });
    const startedAt = await original.startedAt();
    copy(at(name), at(`${name}-copy`));

    const copied = await open(at(`${name}-copy`), { asOnWindows });
    await copied.sell('beret');
    expect(await copied.sold()).toEqual(['fez', 'beret']);
    await copied.release();

    expect([await original.sold(), await original.startedAt()]).toEqual([['fez'], startedAt]);
    expect(original.url.includes('@127.0.0.1:')).toBe(asOnWindows);
  });

  it('is found through a link and after a move, but not by a copy that is put in its old place', async () => {
    const original = await open(at(name), { asOnWindows });
    const startedAt = await original.startedAt();
    await symlink(at(name), at('link'));
    const linked = await open(at('link'), { asOnWindows });
    expect(await linked.startedAt()).toEqual(startedAt);
    await linked.release();

    const movedDir = at(`${LONG}-moved`);
    await rename(at(name), movedDir);
    await original.release();
    copy(movedDir, at(name));
    const copied = await open(at(name), { asOnWindows });
    await copied.sell('beret');
    await copied.release();

    const moved = await open(movedDir, { asOnWindows });
    expect([await moved.sold(), await moved.startedAt()]).toEqual([['fez'], startedAt]);
    await moved.release();
    expect(existsSync(path.join(movedDir, 'postgres/postmaster.pid'))).toBe(false);
  });
});

describe.each(['postgres-location', 'postgres'])(
  'a folder of release 1 whose %s points at its database',
  (pointer) => {
    const isLink = pointer === 'postgres';

    beforeEach(async () => {
      const clusterDir = at('outside/postgres');
      await mkdir(at('shop'));
      if (!isLink) await writeFile(at('shop', pointer), `${clusterDir}\n`);
      copy(seed, at('outside'));
      if (isLink) await symlink(clusterDir, at('shop', pointer));
      // The release made the cluster after it had written where.
      else execFileSync('touch', [path.join(clusterDir, 'PG_VERSION')]);
      await soldIn(at('outside'));
    });

    it('keeps it through a rename, and a copy is refused whether or not the database runs', async () => {
      await rename(at('shop'), at('renamed'));
      const original = await open(at('renamed'));
      expect(original.clusterDir).toBe(at('outside/postgres'));
      copy(at('renamed'), at('copy'));
      const refusal = `is a copy that holds no database: the one at ${original.clusterDir} belongs to ${at('renamed')}.`;
      await expect(open(at('copy'))).rejects.toThrow(refusal);
      await original.release();
      await expect(open(at('copy'))).rejects.toThrow(refusal);

      await rename(at('renamed'), at('again'));
      expect([await soldIn(at('again')), notices]).toEqual([['fez'], []]);
    });

    it('keeps it when a copy is opened first, which gets its own once the database has stopped', async () => {
      copy(at('shop'), at('copy'));
      const running = await open(at('outside'));
      await expect(open(at('copy'))).rejects.toThrow('is running for another folder');
      await running.release();

      expect(await soldIn(at('copy'), 'beret')).toEqual(['fez', 'beret']);
      expect(await soldIn(at('shop'))).toEqual(['fez']);
      expect(notices).toEqual([
        expect.stringContaining(`own copy of the database, in ${at('copy/postgres')}`),
      ]);
    });

    it('opens with its data after a move to another disk, which copies and deletes', async () => {
      await soldIn(at('shop'), 'beret');
      copy(at('shop'), at('moved'));
      await rm(at('shop'), { recursive: true });
      expect(await soldIn(at('moved'))).toEqual(['fez', 'beret']);
    });
  },
);

describe('a program of the database that Windows cannot load', () => {
  it('is explained by the missing runtime, and other exit codes are not', () => {
    expect(() => assertRuntimeFound(3_221_225_781)).toThrow('Visual C++');
    expect(() => assertRuntimeFound(1)).not.toThrow();
  });
});
