import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import { type Field, queryFor } from '../../domain/search/pattern.js';

/** The edits made since the word lists were. Searches read those products' documents instead of the lists. */
export interface Backlog {
  size: number;
  secondsSinceFirst: number;
  secondsSinceLast: number;
}

export async function loadListedLexemes(db: Db): Promise<Set<string>> {
  const rows = await db.rows<{ lexeme: string }>(sql`SELECT DISTINCT lexeme FROM search_word_lists`);
  return new Set(rows.map(({ lexeme }) => lexeme));
}

export function findBacklog(db: Db): Promise<Backlog> {
  return db.one(sql`
    SELECT coalesce(sum(size), 0) AS size,
           coalesce(extract(epoch FROM now() - min(noted_at)), 0)::float8 AS seconds_since_first,
           coalesce(extract(epoch FROM now() - max(noted_at)), 0)::float8 AS seconds_since_last
    FROM search_backlog`);
}

/**
 * Gives false when another transaction is making the lists. The backlog is emptied before any document is read,
 * so an edit that commits meanwhile stays in it.
 */
export async function clearWordLists(tx: Db): Promise<boolean> {
  const { isOurs } = await tx.one<{ isOurs: boolean }>(
    sql`SELECT pg_try_advisory_xact_lock(hashtext('search_word_lists')) AS is_ours`,
  );
  if (isOurs) await tx.run(sql`WITH lists AS (DELETE FROM search_word_lists) DELETE FROM search_backlog`);
  return isOurs;
}

/**
 * Lists the products that have a word, in groups that rank alike: the word is in the same fields, and the name is as
 * long. Each group gets a small document of that word alone, which is scored in place of its products' documents.
 */
export async function listWord(tx: Db, lexeme: string): Promise<void> {
  const query = (field: Field): string => queryFor([[lexeme]], field);
  await tx.run(sql`
    INSERT INTO search_word_lists (lexeme, document, name_length, product_ids)
    SELECT ${lexeme},
           (${query('anywhere')} || ':' || concat_ws(',', CASE WHEN in_name THEN '1A' END,
                                                          CASE WHEN in_labels THEN '3B' END,
                                                          CASE WHEN in_description THEN '5C' END))::tsvector,
           CASE WHEN in_name THEN name_length ELSE 0 END AS length, array_agg(product_id)
    FROM (
      SELECT product_id, name_length, document @@ ${query('name')}::tsquery AS in_name,
             document @@ ${query('labels')}::tsquery AS in_labels,
             document @@ ${query('description')}::tsquery AS in_description
      FROM search_documents WHERE document @@ ${query('anywhere')}::tsquery OFFSET 0
    ) products_with_word
    GROUP BY in_name, in_labels, in_description, length`);
}
