import sql, { join, raw, type Sql } from 'sql-template-tag';
import { type Db, prepared } from '../../db/database.js';
import { unpackIds } from '../../db/packed-ids.js';
import { allOf } from '../../domain/search/pattern.js';
import type { Mode } from '../../domain/search/query.js';
import { type Ranking, SHARES } from '../../domain/search/ranking.js';
import type { ListedPart } from '../../domain/search/word-lists.js';

export interface Matches {
  /** Best first. */
  ids: Int32Array;
  /** How many come first for having all of the words, or the very SKU. */
  complete: number;
}

export interface EntryMatch {
  kind: 'departments' | 'categories' | 'pages';
  id: number;
  /** Its name alone holds all of the words. */
  isNamed: boolean;
}

/** Longer queries, and those with minor words, have too many shapes for each to keep a plan. */
const MAX_PREPARED_WORDS = 5;
/** With more edits than this since the word lists were made, looking each up costs more than the lists save. */
const MAX_BACKLOG = 5000;
/** Scores are in thousandths, and stay far below these. */
const COMPLETE = 2 ** 28;
const EXACT_SKU = 2 ** 29;

const share = (name: keyof typeof SHARES): Sql => raw(`${SHARES[name]}::float8`);
const holds = (query: string): Sql => sql`document @@ ${query}::tsquery`;

/** As a subquery it is hidden from the planner, which then takes the index and keeps one plan for all words. */
const selects = (query: string): Sql => sql`document @@ (SELECT ${query}::tsquery)`;

/** Each word is looked for once in a match. The dearer checks are then made only where they can succeed. */
const has = (word: number): Sql => raw(`has_${word}`);

function withWordsFound({ words }: Ranking, candidates: Sql): Sql {
  const found = words.map(
    ({ anywhere }, at) => sql`${words.length > 1 ? holds(anywhere) : sql`true`} AS ${has(at)}`,
  );
  return sql`(SELECT *, ${join(found)} FROM ${candidates} OFFSET 0) found`;
}

function score({ words, pairs }: Ranking): Sql {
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
  return sql`(1000 * (${join([...forWords, ...forPairs], ' + ')}))::int`;
}

/** What is taken off a product's id to give its place: one number sorts several times faster than two columns. */
function headStart(ranking: Ranking, isComplete: Sql): Sql {
  const tier = sql`
    CASE WHEN product_id IN (SELECT product_id FROM search_documents WHERE ${selects(ranking.sku)})
           THEN ${raw(`${EXACT_SKU}`)}
         WHEN ${isComplete} THEN ${raw(`${COMPLETE}`)}
         ELSE 0 END`;
  return sql`((${tier} + ${score(ranking)})::bigint << 32)`;
}

function ranked(ranking: Ranking, isComplete: Sql, candidates: Sql): Sql {
  return sql`
    SELECT product_id - ${headStart(ranking, isComplete)} AS place
    FROM ${withWordsFound(ranking, candidates)}
    ORDER BY 1`;
}

/**
 * The same as `ranked` gives, but products with just one listed word of the query are ranked by the group.
 * The lists are passed over when one has just been dropped, or the backlog is too long.
 */
function rankedByLists(
  ranking: Ranking,
  { lexemes, beyond }: ListedPart,
  isComplete: Sql,
  query: string,
): Sql {
  const lists = sql`search_word_lists WHERE lexeme = ANY ((SELECT ${lexemes}::text[])::text[])`;
  const candidates = sql`(
    SELECT product_id, NULL::int[] AS product_ids, name_length, document FROM search_documents
    WHERE document @@ (SELECT CASE WHEN usable THEN ${allOf([query, beyond])} ELSE ${query} END::tsquery FROM state)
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
      SELECT product_id, product_ids, ${headStart(ranking, isComplete)} AS head_start FROM ${withWordsFound(ranking, candidates)}
    )
    SELECT product_id - head_start AS place FROM scored WHERE product_id IS NOT NULL
    UNION ALL
    SELECT id - head_start FROM (SELECT unnest(product_ids) AS id, head_start FROM scored) grouped
    WHERE id NOT IN (SELECT product_id FROM scored WHERE product_id IS NOT NULL UNION ALL TABLE backlog)
    ORDER BY 1`;
}

const ID_IN_PLACE = raw('(place & 2147483647)::int');

function keepingPlan(ranking: Ranking, query: Sql): Sql {
  const { words, pairs } = ranking;
  return words.length <= MAX_PREPARED_WORDS && words.length > pairs.length ? prepared(query) : query;
}

/** Without a mode, products with all of the words come first and the others follow. */
export async function findMatches(db: Db, ranking: Ranking, mode: Mode | undefined): Promise<Matches> {
  const isTiered = !mode && ranking.all !== ranking.any;
  const hasAll = join([...ranking.words.map((_, at) => has(at)), holds(ranking.all)], ' AND ');
  const isComplete = isTiered ? hasAll : sql`${mode !== 'any'}::boolean`;
  const query = mode === 'all' ? ranking.all : ranking.any;
  const matches = ranking.listed
    ? rankedByLists(ranking, ranking.listed, isComplete, query)
    : ranked(ranking, isComplete, sql`search_documents WHERE ${selects(query)}`);
  const { ids, complete } = await db.one<{ ids: Buffer | null; complete: number }>(
    keepingPlan(
      ranking,
      sql`
        SELECT string_agg(int4send(${ID_IN_PLACE}), '') AS ids,
               count(*) FILTER (WHERE place >> 32 <= -${raw(`${COMPLETE}`)}) AS complete
        FROM (${matches}) matches`,
    ),
  );
  return { ids: unpackIds(ids), complete };
}

/** The best of the first `sample` products that hold all of the words, in their names or anywhere. */
export async function findBestOfSample(
  db: Db,
  ranking: Ranking,
  { where, sample, limit }: { where: 'name' | 'anywhere'; sample: number; limit: number },
): Promise<number[]> {
  const indexed = where === 'name' ? sql`ts_filter(document, '{a}')` : sql`document`;
  const candidates = sql`(
    SELECT * FROM search_documents WHERE ${indexed} @@ (SELECT ${ranking.all}::tsquery) LIMIT (SELECT ${sample}::int)
  ) sample`;
  const rows = await db.rows<{ id: number }>(
    keepingPlan(
      ranking,
      sql`SELECT ${ID_IN_PLACE} AS id FROM (${ranked(ranking, sql`true`, candidates)} LIMIT (SELECT ${limit}::int)) best`,
    ),
  );
  return rows.map(({ id }) => id);
}

/** Departments, categories and pages, best first. A category with nothing for sale is a dead end, and left out. */
export function findEntries(
  db: Db,
  ranking: Ranking,
  mode: Mode | undefined,
  limit: number,
): Promise<EntryMatch[]> {
  return db.rows(
    prepared(sql`
      SELECT kind, id, ts_filter(document, '{a}') @@ ${ranking.all}::tsquery AS is_named
      FROM search_entries e
      WHERE ${selects(mode === 'all' ? ranking.all : ranking.any)}
        AND (kind <> 'categories'
             OR (SELECT live FROM product_categories JOIN listings USING (product_id)
                 WHERE category_id = e.id AND live LIMIT 1)
             OR EXISTS (SELECT FROM categories WHERE parent_id = e.id))
      ORDER BY is_named DESC, ${holds(ranking.all)} DESC,
               ts_rank('{0, 0.1, 0, 1}', document, ${ranking.any}::tsquery) DESC, length(name), id
      LIMIT (SELECT ${limit}::int)`),
  );
}

/** For each query, whether anything that shoppers can see matches it. */
export async function probe(db: Db, queries: readonly string[]): Promise<boolean[]> {
  if (queries.length === 0) return [];
  const rows = await db.rows<{ isFound: boolean }>(
    prepared(sql`
      SELECT search_finds(query) AS is_found FROM unnest((SELECT ${queries}::text[]::tsquery[])) query`),
  );
  return rows.map(({ isFound }) => isFound);
}
