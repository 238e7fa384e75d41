import sql from 'sql-template-tag';
import type { Database, Db } from '../../db/database.js';

export interface SearchLanguage {
  name: string;
  /** Those that some documents are still in, until reindexing ends. */
  former: string[];
}

export function loadSearchLanguage(db: Db): Promise<SearchLanguage> {
  return db.one(sql`SELECT name, former FROM search_language`);
}

/**
 * Returns once every transaction that was indexing in the old language has ended, so it cannot be part of one.
 * A stemmer that the server lacks becomes `simple`.
 */
export async function switchSearchLanguage(db: Database, stemmer: string): Promise<void> {
  await db.run(sql`
    UPDATE search_language
    SET name = wanted, former = array_remove(former || name, wanted)
    FROM coalesce((SELECT ${stemmer}::text FROM pg_ts_config WHERE cfgname = 'shop_' || ${stemmer} LIMIT 1),
                  'simple') wanted
    WHERE name <> wanted`);
  await db.run(sql`SELECT pg_advisory_xact_lock(hashtext('search_language'))`);
}

export async function finishReindexing(db: Db): Promise<void> {
  await db.run(sql`
    WITH entries AS (
      UPDATE search_entries SET document = search_document(held_search_config(), name, '', description, '')
    )
    UPDATE search_language SET former = '{}'`);
}
