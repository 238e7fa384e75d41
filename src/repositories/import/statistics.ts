import sql, { raw } from 'sql-template-tag';
import type { Db } from '../../db/database.js';

/** Until this has run, the planner takes a freshly filled shop for an empty one. */
export async function refreshStatistics(db: Db): Promise<void> {
  const tables = await db.rows<{ name: string }>(sql`
    SELECT oid::regclass::text AS name FROM pg_class
    WHERE relkind = 'r' AND relnamespace = current_schema()::regnamespace
      AND pg_relation_size(oid) > 1.2 * relpages * current_setting('block_size')::bigint`);
  for (const { name } of tables) await db.run(sql`ANALYZE ${raw(name)}`);
}

/** Marks newly imported rows as visible to all, which makes them quicker to read. */
export async function vacuumListings(db: Db): Promise<void> {
  await db.run(sql`VACUUM (INDEX_CLEANUP off, TRUNCATE off, SKIP_LOCKED) listings`);
}
