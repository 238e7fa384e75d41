import sql from 'sql-template-tag';
import { type Db, prepared } from '../db/database.js';

export async function loadRevisions(db: Db): Promise<Map<string, string>> {
  const rows = await db.rows<{ subject: string; token: string }>(
    prepared(sql`SELECT subject, token FROM revisions`),
  );
  return new Map(rows.map(({ subject, token }) => [subject, token]));
}
