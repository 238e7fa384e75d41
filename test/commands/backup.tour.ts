import { execFileSync } from 'node:child_process';
import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import sql, { raw } from 'sql-template-tag';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { folderStore } from '../../src/integrations/pictures/folder-store.js';
import { insertStaff } from '../../src/repositories/staff/accounts.js';
import { backUp } from '../../src/services/backup/back-up.js';
import { runCli, spawnCli } from '../support/cli.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { makeScratchFolder } from '../support/scratch-folder.js';

let database: TestDatabase;
let options: { cwd: string; env: Record<string, string> };

const at = (name: string) => path.join(options.cwd, name);
const run = (...args: string[]) => runCli(args, options);
const hire = (name: string) =>
  insertStaff(database.db, { email: `${name}@example.com`, name, role: 'owner' }, 'none');
const staff = async () =>
  (await database.db.rows<{ name: string }>(sql`SELECT name FROM staff ORDER BY id`)).map(({ name }) => name);
const drafts = async () =>
  (await readdir(options.cwd, { recursive: true })).filter((name) => /\.part(ial)?$/.test(name));
const oneLine = (pattern: RegExp) => expect.stringMatching(new RegExp(`^${pattern.source}.*\n$`));

beforeEach(async () => {
  database = await createTestDatabase();
  options = { cwd: await makeScratchFolder(), env: { DATABASE_URL: database.url } };
  await hire('ada');
  await backUp({ databaseUrl: database.url, pictures: folderStore(at('product_images')) }, at('ada.tar.gz'));
  await hire('bo');
});
afterEach(async () => {
  await database.drop();
  await rm(options.cwd, { recursive: true });
});

/** Runs a command until it waits for `table`, and then lets `mishap` befall it. */
async function runInto(table: string, args: string[], mishap: 'lost database' | NodeJS.Signals) {
  const { db } = database;
  const waiting = sql`FROM pg_locks WHERE relation = ${table}::regclass AND NOT granted
    AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`;
  const { ended } = await db.transaction(async (tx) => {
    await tx.run(sql`LOCK ${raw(table)}`);
    const { child, ended } = spawnCli(args, options);
    await expect.poll(() => db.run(sql`SELECT ${waiting}`)).toBeGreaterThan(0);
    if (mishap === 'lost database') await db.run(sql`SELECT pg_terminate_backend(pid, 10000) ${waiting}`);
    else child.kill(mishap);
    return { ended };
  });
  return ended;
}

describe('restore --force', () => {
  it('saves what it replaces under a new name each time, and says where', async () => {
    const saved = async (file: string) =>
      /replaced in (.+)/.exec((await run('restore', file, '--force')).stdout)?.[1];
    const first = String(await saved('ada.tar.gz'));
    expect([path.dirname(first), await staff()]).toEqual([at('data/backups'), ['ada']]);
    await saved(first);
    expect(await staff()).toEqual(['ada', 'bo']);
    expect(await readdir(at('data/backups'))).toHaveLength(2);
  });

  it('changes nothing when the shop cannot be saved, and names the ways on', async () => {
    await mkdir(at('product_images/broken-160.webp'), { recursive: true });
    expect(await run('restore', 'ada.tar.gz', '--force')).toMatchObject({
      code: 1,
      stderr: oneLine(/EISDIR.*could not be saved.*--backup-to.*--no-backup.*the shop is as it was/),
    });
    expect([await staff(), await readdir(at('data/backups'))]).toEqual([['ada', 'bo'], []]);

    expect((await run('restore', 'ada.tar.gz', '--force', '--no-backup')).code).toBe(0);
    expect(await staff()).toEqual(['ada']);
  });

  it('saves it where --backup-to says, but never over a file', async () => {
    const restore = ['restore', 'ada.tar.gz', '--force', '--backup-to', 'both.tar.gz'];
    expect((await run(...restore)).stdout).toContain('replaced in both.tar.gz');
    expect((await run(...restore)).stderr).toContain('exists already');
    expect(String(execFileSync('tar', ['-xzOf', at('both.tar.gz')]))).toContain('bo@example.com');
  });
});

describe.each([
  ['lost database', 1, /The database stopped answering/],
  ['SIGINT', 130, /Interrupted/],
] as const)('a command that meets a %s', (mishap, code, cause) => {
  it.each([
    ['backup old', 'staff', /No backup was written to old/],
    ['export old', 'products', /old was not written/],
    ['restore ada.tar.gz --force', 'staff', /Nothing was restored, and the shop is as it was/],
    ['import in.csv', 'variants', /The import did not finish.*Run it again/],
  ])('says what %s did and did not do, and leaves nothing behind', async (command, table, outcome) => {
    await writeFile(at('old'), 'an earlier file');
    await writeFile(at('in.csv'), 'Name,Price\nFez,5');
    expect(await runInto(table, command.split(' '), mishap)).toEqual({
      code,
      stdout: '',
      stderr: oneLine(new RegExp(`${cause.source}.*${outcome.source}`)),
    });
    expect([await drafts(), await staff()]).toEqual([[], ['ada', 'bo']]);
    expect(await readFile(at('old'), 'utf8')).toBe('an earlier file');
  });
});

describe('a full disk', () => {
  it('under the database ends an import with one line', async () => {
    await database.db.run(sql`
      CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END'`);
    await database.db.run(sql`CREATE TRIGGER no_room BEFORE INSERT ON variants EXECUTE FUNCTION no_room()`);
    await writeFile(at('in.csv'), 'Name,Price\nFez,5');
    expect(await run('import', 'in.csv')).toMatchObject({
      code: 1,
      stderr: oneLine(/The database's disk is full\. The import did not finish/),
    });
  });
});

describe('the drafts of killed backups', () => {
  it('are removed by the next one, whatever its name, and other programs’ are not', async () => {
    await runInto('staff', ['backup', 'monday'], 'SIGKILL');
    expect(await drafts()).toEqual([expect.stringMatching(/^monday/)]);
    for (const name of ['tuesday.0123abcd.part', 'film.0123abcd.part']) await writeFile(at(name), '');
    expect((await run('backup', 'tuesday')).code).toBe(0);
    expect(await drafts()).toEqual(['film.0123abcd.part']);
  });
});
