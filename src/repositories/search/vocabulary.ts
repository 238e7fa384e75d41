import sql, { type Sql } from 'sql-template-tag';
import { type Db, prepared } from '../../db/database.js';
import { isStopWord } from '../../domain/search/language.js';
import type { WordCount } from '../../domain/search/vocabulary.js';
import { changedSince } from '../filters/listing-facts.js';
import { stopListOf } from './analysis.js';

export interface VocabularyChanges {
  /** Pass it as `since` next time. */
  snapshot: string;
  documents: number;
  counts: WordCount[];
}

function summed(rows: Sql): Sql {
  return sql`
    SELECT word COLLATE "C", sum(in_documents)::int AS in_documents, sum(in_names)::int AS in_names
    FROM (SELECT unnest(words) AS word, unnest(in_documents) AS in_documents, unnest(in_names) AS in_names
          FROM ${rows}) changes
    GROUP BY 1
    HAVING sum(in_documents) <> 0 OR sum(in_names) <> 0`;
}

/** Far cheaper than reading the changes, and mostly there are none. */
export function checkVocabulary(db: Db, since: string): Promise<{ isChanged: boolean }> {
  return db.one(
    prepared(sql`SELECT EXISTS (SELECT FROM search_vocabulary WHERE ${changedSince(since)}) AS is_changed`),
  );
}

/**
 * The changes after `since`, or everything without it: in either case the commonest `limit` words.
 * Gives nothing when the changes have since been folded into new totals.
 */
export async function readVocabulary(
  db: Db,
  language: string,
  since: string | undefined,
  limit: number,
): Promise<VocabularyChanges | undefined> {
  const changes = await db.maybe<VocabularyChanges>(sql`
    WITH unread AS (SELECT * FROM search_vocabulary WHERE ${since ? changedSince(since) : sql`true`})
    SELECT pg_current_snapshot()::text AS snapshot,
           (SELECT coalesce(sum(documents), 0) FROM unread) AS documents,
           (SELECT coalesce(json_agg(json_build_array(
                     word, lexeme, in_documents, in_names,
                     ts_lexize(${stopListOf(language)}::regdictionary, word) = '{}')), '[]')
            FROM (${summed(sql`unread`)} ORDER BY 2 DESC LIMIT ${limit}) commonest,
            coalesce((tsvector_to_array(to_tsvector(${`shop_${language}`}::regconfig, word)))[1], word) lexeme
           ) AS counts
    WHERE ${since === undefined} OR NOT EXISTS (SELECT FROM unread WHERE is_total)`);
  if (!changes) return undefined;
  const counts = changes.counts.map(
    ([word, lexeme, inDocuments, inNames, isOnStopList = false]): WordCount => [
      word,
      lexeme,
      inDocuments,
      inNames,
      isStopWord(word, isOnStopList, language),
    ],
  );
  return { ...changes, counts };
}

/** Every process reads all words again after this, so it waits until `minChanges` have gathered. */
export async function foldVocabulary(db: Db, minChanges: number): Promise<void> {
  await db.run(sql`
    WITH taken AS (
      DELETE FROM search_vocabulary
      WHERE (SELECT count(*) FROM search_vocabulary WHERE NOT is_total) >= ${minChanges}
      RETURNING *
    )
    INSERT INTO search_vocabulary (is_total, documents, words, in_documents, in_names)
    SELECT true, (SELECT sum(documents) FROM taken), coalesce(array_agg(word), '{}'),
           coalesce(array_agg(in_documents), '{}'), coalesce(array_agg(in_names), '{}')
    FROM (${summed(sql`taken`)}) totals
    HAVING EXISTS (SELECT FROM taken)`);
}
