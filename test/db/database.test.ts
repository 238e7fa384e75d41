import sql from 'sql-template-tag';
import { afterAll, beforeAll, expect, it } from 'vitest';
import type { Db } from '../../src/db/database.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';

let database: TestDatabase;
beforeAll(async () => {
  database = await createTestDatabase({ migrated: false });
});
afterAll(() => database.drop());

const limitOn = (db: Db) => db.one(sql`SHOW statement_timeout`);

it('lifts the time-out for a long transaction, and for that one alone', async () => {
  const { db } = database;
  expect(await db.transaction(limitOn, { long: true })).toEqual({ statementTimeout: '30min' });
  expect(await db.transaction(limitOn)).toEqual({ statementTimeout: '30s' });
});
