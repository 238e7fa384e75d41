import sql, { join, raw, type Sql } from 'sql-template-tag';
import { THOUSANDTHS, TIERS } from '../../domain/search/matches.js';
import { allOf } from '../../domain/search/pattern.js';
import { type Ranking, SHARES } from '../../domain/search/ranking.js';
import type { WordListUse } from '../../domain/search/word-lists.js';

/** With more edits than this since the word lists were made, looking each up costs more than the lists save. */
const MAX_BACKLOG = 5000;

const share = (name: keyof typeof SHARES): Sql => raw(`${SHARES[name]}::float8`);
export const holds = (query: string): Sql => sql`document @@ ${query}::tsquery`;

/** As a subquery it is hidden from the planner, which then takes the index and keeps one plan for all words. */
export const selects = (query: string): Sql => sql`document @@ (SELECT ${query}::tsquery)`;

/** Each word is looked for once in a match. The dearer checks are then made only where they can succeed. */
export const has = (word: number): Sql => raw(`has_${word}`);

export function withWordsFound({ words }: Ranking, candidates: Sql): Sql {
  const found = words.map(
    ({ anywhere }, at) => sql`${words.length > 1 ? holds(anywhere) : sql`true`} AS ${has(at)}`,
  );
  return sql`(SELECT *, ${join(found)} FROM ${candidates} OFFSET 0) found`;
}

/** What a candidate earns for each of the ranking's words, and then for each of its pairs. */
export function earnings({ words, pairs }: Ranking): Sql[] {
  const forWords = words.map(
    ({ weight, name, labels, description }, at) => sql`
      CASE WHEN NOT ${has(at)} THEN 0
           ELSE ${weight}::float8 * CASE
             WHEN ${holds(name)}
               THEN ${share('name')} / (1 + ${share('perNameWord')} * least(name_length, ${share('maxNameWords')}))
                    + CASE WHEN ${holds(description)} THEN ${share('nameAndDescription')} ELSE 0 END
                    + CASE WHEN ${holds(labels)} THEN ${share('nameAndLabels')} ELSE 0 END
             WHEN NOT ${holds(labels)} THEN ${share('description')}
             WHEN ${holds(description)} THEN ${share('labelsAndDescription')}
             ELSE ${share('labels')} END
      END`,
  );
  const forPairs = pairs.map(
    ({ needs, weight, anywhere, name }) => sql`
      CASE WHEN NOT (${join([...needs.map(has), holds(anywhere)], ' AND ')}) THEN 0
           ELSE ${weight}::float8 * CASE WHEN ${holds(name)} THEN 1 ELSE ${share('pairElsewhere')} END
      END`,
  );
  return [...forWords, ...forPairs];
}

/** What is taken off a product's id to give its place: one number sorts several times faster than two columns. */
function headStart(ranking: Ranking, isComplete: Sql): Sql {
  const tier = sql`
    CASE WHEN product_id IN (SELECT product_id FROM search_documents WHERE ${selects(ranking.sku)})
           THEN ${raw(`${TIERS.sku}`)}
         WHEN ${isComplete} THEN ${raw(`${TIERS.complete}`)}
         ELSE 0 END`;
  return sql`((${tier} + (${raw(`${THOUSANDTHS}`)} * (${join(earnings(ranking), ' + ')}))::int)::bigint << 32)`;
}

/** Gives each candidate's `place`, best first. */
export function ranked(ranking: Ranking, isComplete: Sql, candidates: Sql): Sql {
  return sql`
    SELECT product_id - ${headStart(ranking, isComplete)} AS place
    FROM ${withWordsFound(ranking, candidates)}
    ORDER BY 1`;
}

/**
 * Gives the same places as `ranked`, and reads fewer search documents. The candidates are of three kinds: products
 * that need their document, products edited since the word lists were made, and the lists' groups. A group is scored
 * once for all its products, leaving out those of the first two kinds.
 *
 * If a list has just been dropped, or the backlog is too long, the lists are not usable and every document is read.
 */
export function rankedByLists(
  ranking: Ranking,
  { lexemes, needsDocument }: WordListUse,
  isComplete: Sql,
  query: string,
): Sql {
  const lists = sql`search_word_lists WHERE lexeme = ANY ((SELECT ${lexemes}::text[])::text[])`;
  const candidates = sql`(
    SELECT product_id, NULL::int[] AS product_ids, name_length, document FROM search_documents
    WHERE document @@ (SELECT CASE WHEN usable THEN ${allOf([query, needsDocument])} ELSE ${query} END::tsquery FROM state)
      AND product_id NOT IN (TABLE backlog)
    UNION ALL
    SELECT product_id, NULL, name_length, document FROM backlog,
    LATERAL (SELECT * FROM search_documents WHERE product_id = backlog.id OFFSET 0) edited
    WHERE ${holds(query)}
    UNION ALL
    SELECT NULL, product_ids, name_length, document FROM ${lists} AND (TABLE state) AND ${holds(query)}
  ) candidates`;
  return sql`
    WITH state AS (
      SELECT (SELECT count(DISTINCT lexeme) FROM ${lists}) = ${lexemes.length}
         AND (SELECT coalesce(sum(size), 0) FROM search_backlog) <= ${raw(`${MAX_BACKLOG}`)} AS usable
    ), backlog AS (
      SELECT DISTINCT unnest(product_ids) AS id FROM search_backlog WHERE (TABLE state)
      -- This cuts nothing, but without it a large estimate makes NOT IN read the list again for every row.
      LIMIT ${raw(`${MAX_BACKLOG}`)}
    ), scored AS (
      SELECT product_id, product_ids, ${headStart(ranking, isComplete)} AS head_start
      FROM ${withWordsFound(ranking, candidates)}
    )
    SELECT product_id - head_start AS place FROM scored WHERE product_id IS NOT NULL
    UNION ALL
    SELECT id - head_start FROM (SELECT unnest(product_ids) AS id, head_start FROM scored) grouped
    WHERE id NOT IN (SELECT product_id FROM scored WHERE product_id IS NOT NULL UNION ALL TABLE backlog)
    ORDER BY 1`;
}

export const ID_IN_PLACE = raw('(place & 2147483647)::int');
