import sql, { raw } from 'sql-template-tag';
import type { Db } from '../../src/db/database.js';
import { JOBS_WITH_PAYLOADS } from './job-queue.js';

/** Every row of every table and every job, without what a restore is meant to renew. */
export async function tableContents(db: Db) {
  const tables = await db.rows<{ name: string }>(sql`
    SELECT format('%I', tablename) AS name FROM pg_tables
    WHERE schemaname = 'public' AND tablename NOT IN ('migrations', 'revisions')`);
  const contents: Record<string, string[]> = {};
  for (const { name } of tables) {
    const rows = await db.rows<{ row: string }>(sql`
      SELECT (to_jsonb(t) - 'changed_in')::text AS row FROM ${raw(name)} t`);
    contents[name] = rows.map(({ row }) => row).sort();
  }
  const jobs = await db.rows<{ row: string }>(sql`
    SELECT (to_jsonb(j) - 'id' - 'revision')::text AS row
    FROM ${JOBS_WITH_PAYLOADS} j
    ORDER BY id`);
  contents['graphile_worker.jobs'] = jobs.map(({ row }) => row);
  return contents;
}
