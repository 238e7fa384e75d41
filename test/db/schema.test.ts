import { readFile } from 'node:fs/promises';
import sql from 'sql-template-tag';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { describeSchema } from '../../src/db/schema/describe.js';
import { packagePath } from '../../src/platform/package-path.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';

describe('docs/schema.sql', () => {
  let database: TestDatabase;
  let described: string;

  beforeAll(async () => {
    database = await createTestDatabase();
    described = await describeSchema(database.db);
  });
  afterAll(() => database.drop());

  it('is what the migrations make', async () => {
    const committed = await readFile(packagePath('docs/schema.sql'), 'utf8');
    expect(committed, 'docs/schema.sql is stale. Renew it with `npm run schema`').toBe(described);
  });

  it('names every table, view, index, function and trigger', async () => {
    const objects = await database.db.rows<{ name: string }>(sql`
      SELECT name FROM (
        SELECT oid, relname AS name FROM pg_class WHERE relnamespace = 'public'::regnamespace AND relkind <> 'S'
        UNION ALL SELECT oid, proname FROM pg_proc WHERE pronamespace = 'public'::regnamespace
        UNION ALL SELECT oid, tgname FROM pg_trigger WHERE NOT tgisinternal
      ) o
      WHERE NOT EXISTS (SELECT FROM pg_depend WHERE objid = o.oid AND deptype = 'e')`);
    const defined = described.match(/(?<=^(CREATE[A-Z ]*| {2}CONSTRAINT) )[a-z]\w*/gm);
    expect(defined).toEqual(expect.arrayContaining(objects.map(({ name }) => name)));
  });

  it('keeps a comment from the migrations above its column', () => {
    expect(described).toContain("  -- The secret in the order's link.\n  token text NOT NULL");
  });
});
