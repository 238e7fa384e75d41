import sql, { empty } from 'sql-template-tag';
import type { Db } from '../../db/database.js';

export interface Activity {
  staffEmail: string;
  path: string;
  summary: string;
}

/** Older entries make way for new ones, which also bounds what a search reads. */
const MAX_ENTRIES = 100_000;

export async function addActivity(db: Db, { staffEmail, path, summary }: Activity): Promise<void> {
  await db.run(sql`
    WITH added AS (
      INSERT INTO staff_activity (staff_email, path, summary) VALUES (${staffEmail}, ${path}, ${summary})
      RETURNING id
    )
    DELETE FROM staff_activity WHERE id <= (SELECT id FROM added) - ${MAX_ENTRIES}`);
}

/** Newest first. */
export function listActivity(
  db: Db,
  { q, beforeId, limit }: { q: string; beforeId?: number; limit: number },
): Promise<(Activity & { id: number; happenedAt: Date })[]> {
  return db.rows(sql`
    SELECT id, staff_email, path, summary, happened_at FROM staff_activity
    WHERE strpos(lower(concat_ws(' ', staff_email, path, summary)), lower(${q})) > 0
      ${beforeId ? sql`AND id < ${beforeId}` : empty}
    ORDER BY id DESC
    LIMIT ${limit}`);
}
