import pg from 'pg';
import { withConnection } from '../connect.js';
import { appliedMigrations } from '../migrate.js';

export interface Table {
  name: string;
  /** Those that a copy carries. The rest are computed again. */
  columns: string[];
}

/** What a copy of the database consists of. */
export interface Layout {
  migrations: string[];
  tables: Table[];
  /** The next value of each sequence. */
  sequences: Record<string, string>;
}

/** Rows in PostgreSQL's COPY text format. A table may come in several pieces, cut anywhere. */
export interface Piece {
  table: string;
  data: Buffer;
}

export function quoteAll(names: string[]): string {
  return names.map(pg.escapeIdentifier).join(', ');
}

/** Transaction ids mean nothing on another server, so those columns are left to their defaults. */
export async function listTables(client: pg.Client): Promise<Table[]> {
  const { rows } = await client.query<Table>(`
    SELECT c.relname AS name, array_agg(a.attname::text ORDER BY a.attnum) AS columns
    FROM pg_class c
    JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
    WHERE c.relnamespace = 'public'::regnamespace AND c.relkind = 'r' AND c.relname <> 'migrations'
      AND a.attgenerated = '' AND a.atttypid <> 'xid8'::regtype
      AND NOT EXISTS (SELECT FROM pg_depend WHERE classid = c.tableoid AND objid = c.oid AND deptype = 'e')
    GROUP BY c.relname
    ORDER BY c.relname`);
  return rows;
}

export async function listSequences(client: pg.Client): Promise<Layout['sequences']> {
  const { rows } = await client.query<{ name: string; next: string }>(`
    SELECT sequencename AS name, coalesce(last_value + increment_by, start_value) AS next
    FROM pg_sequences
    WHERE schemaname = 'public' AND sequencename <> 'migrations_id_seq'`);
  return Object.fromEntries(rows.map(({ name, next }) => [name, next]));
}

/** Makes values read and print the same way, whatever the server's defaults. */
export async function useCopySettings(client: pg.Client): Promise<void> {
  await client.query(`
    SET search_path = public;
    SET datestyle = 'ISO, YMD';
    SET intervalstyle = postgres;
    SET extra_float_digits = 3;
    SET statement_timeout = 0;
    SET idle_in_transaction_session_timeout = 0`);
}

/** A shop that has only been started has rows of its own making in other tables, but none in these. */
const SIGNS_OF_USE = ['departments', 'products', 'staff', 'customers', 'orders'];

async function holdsOtherTables(client: pg.Client): Promise<boolean> {
  const names = (await listTables(client)).map(({ name }) => name);
  return names.length > 0 && !names.includes('revisions');
}

export async function hasBeenUsed(client: pg.Client): Promise<boolean> {
  for (const { name } of await listTables(client)) {
    if (!SIGNS_OF_USE.includes(name)) continue;
    const { rowCount } = await client.query(`SELECT FROM public.${pg.escapeIdentifier(name)} LIMIT 1`);
    if (rowCount) return true;
  }
  return false;
}

export function whatDatabaseHolds(
  url: string,
): Promise<'nothing' | 'an unused shop' | 'a shop' | 'other tables'> {
  return withConnection(url, async (client) => {
    if (await holdsOtherTables(client)) return 'other tables';
    if ((await appliedMigrations(client)).length === 0) return 'nothing';
    return (await hasBeenUsed(client)) ? 'a shop' : 'an unused shop';
  });
}
