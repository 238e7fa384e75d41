import sql, { empty } from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { EventData } from '../../domain/events.js';
import type { Staff } from '../../domain/staff.js';
import { recordEvent } from '../events/events.js';

export interface Activity {
  id: number;
  staffEmail: string;
  path: string;
  summary: string;
  happenedAt: Date;
}

/** Older entries make way for new ones, which also bounds what a search reads. */
const MAX_ENTRIES = 100_000;

export function addActivity(db: Db, { id, email }: Staff, done: EventData['staff.acted']): Promise<void> {
  return recordEvent(db, 'staff.acted', id, done, { kind: 'staff', name: email });
}

/** Newest first. */
export function listActivity(
  db: Db,
  { q, beforeId, limit }: { q: string; beforeId?: number; limit: number },
): Promise<Activity[]> {
  return db.rows(sql`
    SELECT id, actor_name AS staff_email, path, summary, happened_at
    FROM events, jsonb_to_record(data) done (path text, summary text)
    WHERE subject_type = 'staff' AND strpos(lower(concat_ws(' ', actor_name, path, summary)), lower(${q})) > 0
      ${beforeId ? sql`AND id < ${beforeId}` : empty}
    ORDER BY id DESC
    LIMIT ${limit}`);
}

export async function deleteOldActivity(db: Db): Promise<void> {
  await db.run(sql`
    DELETE FROM events
    WHERE subject_type = 'staff'
      AND id <= (SELECT id FROM events WHERE subject_type = 'staff' ORDER BY id DESC OFFSET ${MAX_ENTRIES} LIMIT 1)`);
}
