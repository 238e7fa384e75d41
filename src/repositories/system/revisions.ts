import sql from 'sql-template-tag';
import { type Db, prepared } from '../../db/database.js';

export interface DatabaseState {
  /** Stays the same until some transaction that wrote has ended. */
  snapshot: string;
  /** By subject. */
  tokens: Record<string, string>;
}

export function loadRevisions(db: Db): Promise<DatabaseState> {
  return db.one(
    prepared(sql`
      SELECT pg_current_snapshot()::text AS snapshot, json_object_agg(subject, token) AS tokens FROM revisions`),
  );
}
