import { readdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import { Logger, runMigrations } from 'graphile-worker';
import type pg from 'pg';
import { errorCode } from '../platform/error-code.js';
import { OwnerError } from '../platform/owner-error.js';
import { packagePath } from '../platform/package-path.js';
import { withOutcome } from '../platform/trouble.js';
import { withConnection } from './connect.js';

const MIGRATIONS_DIR = packagePath('migrations');
const MIN_SERVER_VERSION = 15;
const NOT_ALLOWED = '42501';
const SCHEMA_LOCK = 4_815_162_342;

/** Two branches may each add the next number, and databases would then apply the two in different orders. */
function assertOwnNumbers(names: string[]): void {
  const byNumber = new Map<number, string>();
  for (const name of names) {
    const number = Number.parseInt(name, 10);
    const other = byNumber.get(number);
    if (other) {
      throw new OwnerError(
        `The migrations ${other} and ${name} have the same number. Renumber the one that has not been released.`,
      );
    }
    byNumber.set(number, name);
  }
}

/** The names of this program's migrations, in order. */
export async function knownMigrations(): Promise<string[]> {
  const files = await readdir(MIGRATIONS_DIR);
  const names = files
    .filter((file) => file.endsWith('.sql'))
    .map((file) => file.slice(0, -'.sql'.length))
    .sort();
  assertOwnNumbers(names);
  return names;
}

export function readMigration(name: string): Promise<string> {
  return readFile(path.join(MIGRATIONS_DIR, `${name}.sql`), 'utf8');
}

export async function appliedMigrations(client: pg.Client): Promise<string[]> {
  const table = await client.query("SELECT WHERE to_regclass('public.migrations') IS NOT NULL");
  if (table.rowCount === 0) return [];
  const { rows } = await client.query<{ name: string }>('SELECT name FROM public.migrations ORDER BY id');
  return rows.map(({ name }) => name);
}

/** Held until the connection closes. Whoever changes the schema, or needs it to stay as it is, takes it. */
export async function lockSchema(client: pg.Client): Promise<void> {
  await client.query('SELECT pg_advisory_lock($1)', [SCHEMA_LOCK]);
}

async function assertUsableServer(client: pg.Client): Promise<void> {
  const { rows } = await client.query<{ major: number; encoding: string }>(
    `SELECT current_setting('server_version_num')::int / 10000 AS major,
            current_setting('server_encoding') AS encoding`,
  );
  for (const { major, encoding } of rows) {
    if (major < MIN_SERVER_VERSION) {
      throw new OwnerError(
        `Haberdash needs PostgreSQL ${MIN_SERVER_VERSION} or later, and this is ${major}.`,
      );
    }
    if (encoding !== 'UTF8') {
      throw new OwnerError(`The database's encoding is ${encoding}. Create it with ENCODING 'UTF8'.`);
    }
  }
}

/** Takes the schema's lock, brings the job queue up to date, and gives the shop's migrations that are still to run. */
export async function prepareToMigrate(client: pg.Client, url: string): Promise<string[]> {
  await assertUsableServer(client);
  await lockSchema(client);
  const known = await knownMigrations();
  const applied = await appliedMigrations(client);
  const unknown = applied.find((name) => !known.includes(name));
  if (unknown) {
    throw new OwnerError(
      `This database is newer than this program: it has migration ${unknown}. Upgrade Haberdash, or restore an older backup into an empty database.`,
    );
  }
  // First, because the shop's triggers queue jobs.
  await runMigrations({ connectionString: url, logger: new Logger(() => () => {}) });
  return known.filter((name) => !applied.includes(name));
}

async function applyPending(client: pg.Client): Promise<void> {
  const { runner } = await import('node-pg-migrate');
  await runner({
    dbClient: client,
    dir: MIGRATIONS_DIR,
    migrationsTable: 'migrations',
    direction: 'up',
    checkOrder: false,
    noLock: true,
    log: () => {},
  });
}

/** Brings the database up to this program's schema, a transaction a migration. Processes that start together take turns. */
export async function migrate(url: string): Promise<void> {
  await withConnection(url, async (client) => {
    try {
      if ((await prepareToMigrate(client, url)).length > 0) await applyPending(client);
    } catch (error) {
      if (errorCode(error) === NOT_ALLOWED) {
        throw new OwnerError(`The user in DATABASE_URL must own the database: ${(error as Error).message}.`);
      }
      if (error instanceof OwnerError) throw error;
      throw withOutcome(
        error,
        'The database is not up to date yet. No migration is half applied, and the next run applies the rest.',
      );
    }
  });
}

/** Applies migrations inside the caller's transaction, which node-pg-migrate would commit. */
export async function replayMigrations(client: pg.Client, names: string[]): Promise<void> {
  for (const name of names) {
    await client.query('SET CONSTRAINTS ALL DEFERRED');
    await client.query(await readMigration(name));
    // Stands in for the commit: a table with triggers still waiting cannot be altered.
    await client.query('SET CONSTRAINTS ALL IMMEDIATE');
    await client.query('INSERT INTO public.migrations (name, run_on) VALUES ($1, now())', [name]);
  }
}
