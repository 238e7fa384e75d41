import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';

/** Changes whenever a backup is restored. Undefined in a shop that has never been restored. */
export async function restoreToken(db: Db): Promise<string | undefined> {
  const row = await db.maybe<{ token: string }>(sql`SELECT token FROM revisions WHERE subject = 'restore'`);
  return row?.token;
}
