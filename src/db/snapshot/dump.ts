import pg from 'pg';
import { to as copyTo } from 'pg-copy-streams';
import { OwnerError } from '../../platform/owner-error.js';
import { withConnection } from '../connect.js';
import { JOBS, SELECT_JOBS } from '../graphile-private.js';
import { appliedMigrations, lockSchema } from '../migrate.js';
import { type Layout, listSequences, listTables, type Piece, quoteAll, useCopySettings } from './catalog.js';

const PIECE_BYTES = 4_000_000;

async function* copyOut(client: pg.Client, table: string, source: string): AsyncGenerator<Piece> {
  let chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of client.query(copyTo(`COPY ${source} TO STDOUT`)) as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    bytes += chunk.length;
    if (bytes < PIECE_BYTES) continue;
    yield { table, data: Buffer.concat(chunks) };
    [chunks, bytes] = [[], 0];
  }
  if (bytes > 0) yield { table, data: Buffer.concat(chunks) };
}

async function* copyAll(client: pg.Client, layout: Layout): AsyncGenerator<Piece> {
  for (const { name, columns } of layout.tables) {
    yield* copyOut(client, name, `${pg.escapeIdentifier(name)} (${quoteAll(columns)})`);
  }
  yield* copyOut(client, JOBS, `(${SELECT_JOBS})`);
}

export type Receiver = (layout: Layout, pieces: AsyncIterable<Piece>) => Promise<void>;

/** The caller's transaction must keep the tables still, with its snapshot or its locks. */
export async function dumpThrough(client: pg.Client, receive: Receiver): Promise<void> {
  const migrations = await appliedMigrations(client);
  if (migrations.length === 0) {
    throw new OwnerError('There is no shop here to back up. Check the folder, DATA_DIR and DATABASE_URL.');
  }
  const layout = { migrations, tables: await listTables(client), sequences: await listSequences(client) };
  await receive(layout, copyAll(client, layout));
}

/** Hands over every table and job as they were at one moment, while the shop goes on writing. */
export function dumpDatabase(url: string, receive: Receiver): Promise<void> {
  return withConnection(url, async (client) => {
    await useCopySettings(client);
    await lockSchema(client);
    await client.query('BEGIN ISOLATION LEVEL REPEATABLE READ, READ ONLY');
    await dumpThrough(client, receive);
  });
}
