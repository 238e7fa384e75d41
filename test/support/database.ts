import { randomBytes } from 'node:crypto';
import { inject } from 'vitest';
import { type Database, openDatabase } from '../../src/db/database.js';
import { databaseUrl, dropDatabase, onServer } from './server.js';

export interface TestDatabase {
  url: string;
  db: Database;
  drop(): Promise<void>;
}

/** A database of the caller's own: migrated, or with no tables at all when `migrated` is false. */
export async function createTestDatabase({ migrated = true } = {}): Promise<TestDatabase> {
  const server = inject('testServer');
  const name = `${server.template}_${randomBytes(6).toString('hex')}`;
  await onServer(server, `CREATE DATABASE ${name} TEMPLATE ${migrated ? server.template : 'template0'}`);
  const url = databaseUrl(server, name);
  const db = openDatabase({ url, poolSize: 10, onError: () => {} });
  return {
    url,
    db,
    async drop() {
      if (!db.pool.ending) await db.close();
      await dropDatabase(server, name);
    },
  };
}
