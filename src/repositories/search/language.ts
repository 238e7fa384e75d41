import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';

export interface SearchLanguage {
  name: string;
  /** Those that some documents are still in, until reindexing ends. */
  former: string[];
}

export function loadSearchLanguage(db: Db): Promise<SearchLanguage> {
  return db.one(sql`SELECT name, former FROM search_language`);
}

/** Waits for transactions that are indexing in the old language. A stemmer that the server lacks becomes `simple`. */
export async function switchSearchLanguage(tx: Db, stemmer: string): Promise<void> {
  await tx.run(sql`SELECT pg_advisory_xact_lock(hashtext('search_language'))`);
  await tx.run(sql`
    UPDATE search_language
    SET name = wanted, former = array_remove(former || name, wanted)
    FROM coalesce((SELECT ${stemmer}::text FROM pg_ts_config WHERE cfgname = 'shop_' || ${stemmer} LIMIT 1),
                  'simple') wanted
    WHERE name <> wanted`);
}

export async function finishReindexing(db: Db): Promise<void> {
  await db.run(sql`
    WITH entries AS (
      UPDATE search_entries SET document = search_document(held_search_config(), name, '', description, '')
    )
    UPDATE search_language SET former = '{}'`);
}
