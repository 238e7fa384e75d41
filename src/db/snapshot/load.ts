import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { errorCode } from '../../platform/error-code.js';
import { withConnection } from '../connect.js';
import { JOBS, REPLACE_JOBS, STAGE_JOBS, STAGED_JOBS } from '../graphile-private.js';
import { knownMigrations, prepareToMigrate, replayMigrations } from '../migrate.js';
import {
  hasBeenUsed,
  type Layout,
  listSequences,
  listTables,
  type Piece,
  quoteAll,
  useCopySettings,
} from './catalog.js';
import { dumpThrough, type Receiver } from './dump.js';

/** The shop that is about to be replaced. Nothing can be written to it any more. */
export interface LockedShop {
  hasBeenUsed(): Promise<boolean>;
  dump(receive: Receiver): Promise<void>;
}

export interface LoadOptions {
  /** Runs before anything is changed, and stops the load by throwing. */
  beforeReplacing(shop: LockedShop): Promise<void>;
  /** The last chance to stop the load. After a later failure, it may or may not have been committed. */
  beforeCommit(): void;
}

const DEADLOCK = '40P01';
const LOCK_TRIES = 10;
const NEWLINE = 10;

/** Requests lock tables in any order, so PostgreSQL may have to break a circle at our expense. */
async function beginAndLockTables(client: pg.Client): Promise<void> {
  const names = (await listTables(client)).map(({ name }) => name);
  for (let tries = 1; ; tries++) {
    try {
      await client.query(`BEGIN; LOCK TABLE ${quoteAll(names)}`);
      return;
    } catch (error) {
      if (errorCode(error) !== DEADLOCK || tries === LOCK_TRIES) throw error;
      await client.query('ROLLBACK');
    }
  }
}

async function runAll(client: pg.Client, statements: string[]): Promise<void> {
  await client.query(statements.join(';\n'));
}

/** Keeps the schema itself and its extensions, which the database's owner may have no right to make again. */
async function rebuildSchema(client: pg.Client, migrations: string[]): Promise<void> {
  const { rows } = await client.query<{ statement: string }>(`
    SELECT format('DROP %s IF EXISTS %s CASCADE', o.type, o.identity) AS statement
    FROM pg_depend d, pg_identify_object(d.classid, d.objid, 0) o
    WHERE d.refclassid = 'pg_namespace'::regclass AND d.refobjid = 'public'::regnamespace
      AND o.type NOT IN ('extension', 'default acl')
      AND o.identity NOT IN ('public.migrations', 'public.migrations_id_seq')
      AND NOT EXISTS (
        SELECT FROM pg_depend WHERE classid = d.classid AND objid = d.objid AND deptype IN ('e', 'i')
      )
    ORDER BY o.type = 'table' DESC, d.objid DESC`);
  await runAll(client, [...rows.map(({ statement }) => statement), 'DELETE FROM migrations']);
  await replayMigrations(client, migrations);
}

/**
 * The copy already holds what triggers derive, and its tables come in no order. Only a superuser may switch
 * foreign keys off, so they are dropped; adding them again checks every row.
 */
async function withoutRules(client: pg.Client, names: string[], work: () => Promise<void>): Promise<void> {
  const { rows: keys } = await client.query<{ remove: string; add: string }>(`
    SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname) AS remove,
           format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) AS add
    FROM pg_constraint
    WHERE contype = 'f' AND connamespace = 'public'::regnamespace
    ORDER BY oid`);
  const triggers = (change: string): string[] =>
    names.map((name) => `ALTER TABLE ${pg.escapeIdentifier(name)} ${change} TRIGGER USER`);
  await runAll(client, [...keys.map(({ remove }) => remove), ...triggers('DISABLE')]);
  await work();
  await runAll(client, [...keys.map(({ add }) => add), ...triggers('ENABLE')]);
}

async function copyIn(
  client: pg.Client,
  targets: Map<string, string>,
  pieces: AsyncIterable<Piece>,
): Promise<void> {
  let unfinishedRow = Buffer.alloc(0);
  for await (const { table, data } of pieces) {
    const target = targets.get(table);
    if (!target) continue;
    const text = Buffer.concat([unfinishedRow, data]);
    const end = text.lastIndexOf(NEWLINE) + 1;
    unfinishedRow = text.subarray(end);
    await pipeline(
      Readable.from([text.subarray(0, end)]),
      client.query(copyFrom(`COPY ${target} FROM STDIN`)),
    );
  }
}

/** Unlike `setval`, a restart is undone with its transaction. */
async function restartSequences(client: pg.Client, saved: Layout['sequences']): Promise<void> {
  for (const name of Object.keys(await listSequences(client))) {
    const next = saved[name];
    if (next) await client.query(`ALTER SEQUENCE ${pg.escapeIdentifier(name)} RESTART WITH ${BigInt(next)}`);
  }
}

/** Buyers and banks know the orders that a restore replaces by their numbers, so none is given out again. */
async function keepingOrderNumbers(
  client: pg.Client,
  saved: Layout['sequences'],
): Promise<Layout['sequences']> {
  if (!(await listTables(client)).some(({ name }) => name === 'orders')) return saved;
  const { rows } = await client.query<{ next: number | null }>(
    'SELECT max(id) + 1 AS next FROM orders WHERE NOT sample',
  );
  return { ...saved, orders_id_seq: String(Math.max(rows[0]?.next ?? 0, Number(saved.orders_id_seq ?? 1))) };
}

/** Tells running processes that nothing they hold in memory is true any more. */
async function announceRestore(client: pg.Client): Promise<void> {
  await client.query(`
    INSERT INTO revisions (subject) VALUES ('restore') ON CONFLICT DO NOTHING;
    UPDATE revisions SET token = DEFAULT`);
}

/**
 * Replaces the contents of a shop's database with a copy, and migrates that, all in one transaction.
 * Gives the names of the copy's tables that are not the shop's, and were passed over.
 */
export function loadDatabase(
  url: string,
  layout: Layout,
  pieces: AsyncIterable<Piece>,
  { beforeReplacing, beforeCommit }: LoadOptions,
): Promise<string[]> {
  return withConnection(url, async (client) => {
    await useCopySettings(client);
    const pending = await prepareToMigrate(client, url);
    // Waits for word lists that are being made. With the tables locked, that wait would hold up every request.
    await client.query("SELECT pg_advisory_lock(hashtext('search_word_lists'))");
    await beginAndLockTables(client);
    await beforeReplacing({
      hasBeenUsed: () => hasBeenUsed(client),
      dump: (receive) => dumpThrough(client, receive),
    });
    const sequences = await keepingOrderNumbers(client, layout.sequences);
    const later = (await knownMigrations()).filter((name) => !layout.migrations.includes(name));
    if (later.length > 0) await rebuildSchema(client, layout.migrations);
    else await replayMigrations(client, pending);

    const present = new Set((await listTables(client)).map(({ name }) => name));
    const tables = layout.tables.filter(({ name }) => present.has(name));
    const names = tables.map(({ name }) => name);
    const targets = new Map(
      tables.map(({ name, columns }) => [name, `${pg.escapeIdentifier(name)} (${quoteAll(columns)})`]),
    ).set(JOBS, STAGED_JOBS);
    await withoutRules(client, names, async () => {
      await runAll(client, [`TRUNCATE ${quoteAll(names)}`, STAGE_JOBS]);
      await copyIn(client, targets, pieces);
    });
    await client.query(REPLACE_JOBS);
    await restartSequences(client, sequences);
    await replayMigrations(client, later);
    await announceRestore(client);
    await client.query(`ANALYZE ${quoteAll((await listTables(client)).map(({ name }) => name))}`);
    beforeCommit();
    await client.query('COMMIT');
    return layout.tables.map(({ name }) => name).filter((name) => !present.has(name));
  });
}
