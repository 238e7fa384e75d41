import pg from 'pg';
import type { Sql } from 'sql-template-tag';
import type { Clock } from '../platform/clock.js';
import { systemClock } from '../platform/clock.js';
import { isOutdatedStatement, Statements } from './statements.js';
import { startWatchdog } from './watchdog.js';

/** Runs parameterized SQL. Column names come back in camelCase, and `bigint` as a number. */
export interface Db {
  /** The shop's one clock. It travels with the database so that queries use it too, in place of SQL's `now()`. */
  readonly clock: Clock;
  rows<Row>(query: Sql): Promise<Row[]>;
  /** The first row, if there is one. */
  maybe<Row>(query: Sql): Promise<Row | undefined>;
  /** The first row of a query that always gives one. */
  one<Row>(query: Sql): Promise<Row>;
  /** The number of rows changed. */
  run(query: Sql): Promise<number>;
}

export interface TransactionOptions {
  /** Gives each statement, and the commit, half an hour: enough to rewrite every product. */
  long?: boolean;
}

export interface Database extends Db {
  /** Commits when `work` returns, and rolls back when it throws. */
  transaction<Result>(work: (tx: Db) => Promise<Result>, options?: TransactionOptions): Promise<Result>;
  /** For libraries that bring their own SQL. */
  readonly pool: pg.Pool;
  close(): Promise<void>;
}

export interface DatabaseOptions {
  url: string;
  poolSize: number;
  clock?: Clock;
  /** An idle connection broke. The pool replaces it by itself. */
  onError(error: Error): void;
  /** Fail queries quickly while the database hangs. It takes one more connection. */
  watched?: boolean;
}

/** Includes the wait for a free connection, which is where a burst of buyers queues. */
const CONNECT_TIMEOUT_MS = 15_000;
const STATEMENT_TIMEOUT_MS = 30_000;
/** For a connection that has died without a word, and so cannot report the statement's time-out. */
const ANSWER_TIMEOUT_MS = STATEMENT_TIMEOUT_MS + 5_000;
/** Frees the locks of a machine that vanished in the middle of a transaction. */
const IDLE_TRANSACTION_TIMEOUT_MS = 60_000;
const LONG_TIMEOUT_MS = 30 * 60_000;

const preparedQueries = new WeakSet<Sql>();

/** Marks a hot query whose best plan does not depend on its values, so each connection plans it once. */
export function prepared(query: Sql): Sql {
  preparedQueries.add(query);
  return query;
}

/** Whether `error` is PostgreSQL refusing a write because of the named constraint or unique index. */
export function violates(error: unknown, constraint: string): boolean {
  return error instanceof pg.DatabaseError && error.constraint === constraint;
}

function camelCase(name: string): string {
  return name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
}

function toObjects<Row>({ fields, rows }: pg.QueryArrayResult): Row[] {
  const keys = fields.map(({ name }) => (name.includes('_') ? camelCase(name) : name));
  return rows.map((cells) => {
    const row: Record<string, unknown> = {};
    keys.forEach((key, column) => {
      row[key] = cells[column];
    });
    return row as Row;
  });
}

function queriesOn(client: pg.Pool | pg.PoolClient, statements: Statements, clock: Clock, limit = {}): Db {
  const attempt = (query: Sql): Promise<pg.QueryArrayResult> => {
    const { text, values } = query;
    const name = statements.nameOf(text, preparedQueries.has(query));
    return client.query({ name, text, values, rowMode: 'array', ...limit });
  };
  function send(query: Sql): Promise<pg.QueryArrayResult> {
    return attempt(query).catch((error: unknown) => {
      if (!isOutdatedStatement(error)) throw error;
      statements.forgetAll();
      // The statement never ran, but a transaction has already been aborted.
      if (client instanceof pg.Pool) return attempt(query);
      throw error;
    });
  }
  const rows = async <Row>(query: Sql): Promise<Row[]> => toObjects<Row>(await send(query));
  return {
    clock,
    rows,
    maybe: async <Row>(query: Sql) => (await rows<Row>(query))[0],
    async one<Row>(query: Sql): Promise<Row> {
      const [row] = await rows<Row>(query);
      if (row === undefined) throw new Error(`No row came from: ${query.text}`);
      return row;
    },
    run: async (query) => (await send(query)).rowCount ?? 0,
  };
}

export function openDatabase({
  url,
  poolSize,
  onError,
  watched,
  clock = systemClock,
}: DatabaseOptions): Database {
  const watchdog = watched ? startWatchdog(url) : undefined;
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, Number);
  const pool = new pg.Pool({
    connectionString: url,
    max: poolSize,
    types,
    application_name: 'haberdash',
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    idleTimeoutMillis: 300_000,
    statement_timeout: STATEMENT_TIMEOUT_MS,
    query_timeout: ANSWER_TIMEOUT_MS,
    idle_in_transaction_session_timeout: IDLE_TRANSACTION_TIMEOUT_MS,
    keepAlive: true,
    keepAliveInitialDelayMillis: 30_000,
    stream: watchdog?.openSocket,
    // Compiling a plan takes longer than any of the shop's queries.
    options: '-c jit=off',
  });
  pool.on('error', onError);
  // A connection that breaks while lent out fails its next query; unheard, the event would end the process.
  pool.on('connect', (client) => client.on('error', () => {}));
  const statements = new Statements();

  async function transaction<Result>(
    work: (tx: Db) => Promise<Result>,
    { long }: TransactionOptions = {},
  ): Promise<Result> {
    const limit = long ? { query_timeout: LONG_TIMEOUT_MS } : {};
    const client = await pool.connect();
    let broken = false;
    try {
      await client.query(long ? `BEGIN; SET LOCAL statement_timeout = ${LONG_TIMEOUT_MS}` : 'BEGIN');
      const result = await work(queriesOn(client, statements, clock, limit));
      const { command } = await client.query({ text: 'COMMIT', ...limit });
      if (command !== 'COMMIT') throw new Error('A statement failed, so the transaction was rolled back');
      return result;
    } catch (error) {
      await client.query('ROLLBACK').catch(() => {
        broken = true;
      });
      throw error;
    } finally {
      client.release(broken);
    }
  }

  async function close(): Promise<void> {
    await pool.end();
    await watchdog?.stop();
  }

  return { ...queriesOn(pool, statements, clock), transaction, pool, close };
}
