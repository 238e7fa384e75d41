import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { FormerSlug } from '../../domain/catalog/navigation.js';

/** Oldest first. `kind` is the name of the table whose rows had them. */
export function listFormerSlugs(db: Db, kind: string): Promise<FormerSlug[]> {
  return db.rows(sql`SELECT slug, target_id FROM former_slugs WHERE kind = ${kind} ORDER BY retired_at`);
}
