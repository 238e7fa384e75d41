import sql from 'sql-template-tag';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { type Db, prepared } from '../../src/db/database.js';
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

it('prepares its statements afresh when their tables have been remade', async () => {
  const { db } = database;
  const read = (on: Db) => on.one(prepared(sql`SELECT * FROM hats`));
  await db.run(sql`CREATE TABLE hats AS SELECT 7 AS size`);
  await Promise.all([read(db), read(db), read(db)]);

  await db.run(sql`ALTER TABLE hats ADD brim int`);
  expect(await Promise.all([read(db), read(db), read(db)])).toEqual(Array(3).fill({ size: 7, brim: null }));

  await db.transaction(read);
  await db.run(sql`ALTER TABLE hats DROP size`);
  await expect(db.transaction(read)).rejects.toMatchObject({ code: '0A000' });
  expect(await db.transaction(read)).toEqual({ brim: null });
});
