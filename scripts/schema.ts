// Writes docs/schema.sql from a throw-away database.
import { writeFile } from 'node:fs/promises';
import { openDatabase } from '../src/db/database.js';
import { migrate } from '../src/db/migrate.js';
import { describeSchema } from '../src/db/schema/describe.js';
import { packagePath } from '../src/platform/package-path.js';
import { startThrowAwayPostgres } from '../test/support/throw-away-postgres.js';

const { url, close } = await startThrowAwayPostgres();
const db = openDatabase({ url, poolSize: 1, onError: console.error });
try {
  await migrate(url);
  await writeFile(packagePath('docs/schema.sql'), await describeSchema(db));
  console.log('Wrote docs/schema.sql.');
} finally {
  await db.close();
  await close();
}
