import sql from 'sql-template-tag';
import { afterEach, describe, expect, it } from 'vitest';
import { knownMigrations, migrate } from '../../src/db/migrate.js';
import { OwnerError } from '../../src/platform/owner-error.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';

let database: TestDatabase;
afterEach(() => database.drop());

describe('three processes starting on an empty database', () => {
  it('apply each migration once', async () => {
    database = await createTestDatabase({ migrated: false });
    await Promise.all([1, 2, 3].map(() => migrate(database.url)));
    const rows = await database.db.rows<{ name: string }>(sql`SELECT name FROM migrations ORDER BY id`);
    expect(rows.map(({ name }) => name)).toEqual(await knownMigrations());
  });
});

describe('a migration that loses the database', () => {
  it('says so in one line, and is completed by the next run', async () => {
    database = await createTestDatabase({ migrated: false });
    const { db, url } = database;
    await db.run(sql`CREATE TABLE migrations (id serial PRIMARY KEY, name varchar(255), run_on timestamp)`);
    await db.run(sql`
      CREATE FUNCTION die() RETURNS trigger LANGUAGE plpgsql
      AS 'BEGIN PERFORM pg_terminate_backend(pg_backend_pid()), pg_sleep(10); RETURN NEW; END'`);
    await db.run(sql`
      CREATE TRIGGER die BEFORE INSERT ON migrations FOR EACH ROW WHEN (NEW.id = 2) EXECUTE FUNCTION die()`);
    await expect(migrate(url)).rejects.toThrow(
      /^The database stopped answering.*No migration is half applied/,
    );
    await migrate(url);
    expect(await db.run(sql`SELECT FROM migrations`)).toBe((await knownMigrations()).length);
  });
});

describe('a database that a newer program has migrated', () => {
  it('is refused, with the reason', async () => {
    database = await createTestDatabase();
    await database.db.run(sql`INSERT INTO migrations (name, run_on) VALUES ('999_future', now())`);
    const refusal = migrate(database.url);
    await expect(refusal).rejects.toBeInstanceOf(OwnerError);
    await expect(refusal).rejects.toThrow(/newer than this program.*999_future/);
  });
});
