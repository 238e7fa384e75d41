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

describe('a database that a newer program has migrated', () => {
  it('is refused, with the reason', async () => {
    database = await createTestDatabase();
    await database.db.run(sql`INSERT INTO migrations (name, run_on) VALUES ('999_future', now())`);
    const refusal = migrate(database.url);
    await expect(refusal).rejects.toBeInstanceOf(OwnerError);
    await expect(refusal).rejects.toThrow(/newer than this program.*999_future/);
  });
});
