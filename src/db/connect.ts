import pg from 'pg';
import { errorCode } from '../platform/error-code.js';
import { OwnerError } from '../platform/owner-error.js';

const CONNECT_TIMEOUT_MS = 10_000;

/** Runs long work on a connection of its own, free of the pool's statement time-out. */
export async function withConnection<Result>(
  url: string,
  work: (client: pg.Client) => Promise<Result>,
): Promise<Result> {
  let client: pg.Client;
  try {
    client = new pg.Client({ connectionString: url, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
    client.on('error', () => {});
    await client.connect();
  } catch (error) {
    const cause = (error as Error).message || errorCode(error);
    throw new OwnerError(`Cannot connect to the database: ${cause}. Check DATABASE_URL.`);
  }
  try {
    return await work(client);
  } finally {
    await client.end();
  }
}
