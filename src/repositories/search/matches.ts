import sql, { join, type Sql } from 'sql-template-tag';
import { type Db, prepared } from '../../db/database.js';
import { unpackIds } from '../../db/packed-ids.js';
import type { ScoredMatches } from '../../domain/search/matches.js';
import type { Mode } from '../../domain/search/query.js';
import type { Ranking } from '../../domain/search/ranking.js';
import type { Contender } from '../../domain/search/second-look.js';
import { has, holds, ID_IN_PLACE, ranked, rankedByLists, selects } from './ranking.js';

export interface EntryMatch {
  kind: 'departments' | 'categories' | 'pages';
  id: number;
  /** Its name alone holds all of the words. */
  isNamed: boolean;
}

/** Longer queries, and those with minor words, have too many shapes for each to keep a plan. */
const MAX_PREPARED_WORDS = 5;

function keepingPlan(ranking: Ranking, query: Sql): Sql {
  const { words, pairs } = ranking;
  return words.length <= MAX_PREPARED_WORDS && words.length > pairs.length ? prepared(query) : query;
}

/** A place is two numbers: the product's head start, negated, and its id. */
function matchesIn(halves: Int32Array): ScoredMatches {
  const [ids, scores] = [new Int32Array(halves.length / 2), new Int32Array(halves.length / 2)];
  for (let at = 0; at < ids.length; at++) {
    scores[at] = -(halves[2 * at] as number);
    ids[at] = halves[2 * at + 1] as number;
  }
  return { ids, scores };
}

/** Without a mode, products with all of the words come first and the others follow. */
export async function findMatches(db: Db, ranking: Ranking, mode: Mode | undefined): Promise<ScoredMatches> {
  const isTiered = !mode && ranking.all !== ranking.any;
  const hasAll = join([...ranking.words.map((_, at) => has(at)), holds(ranking.all)], ' AND ');
  const isComplete = isTiered ? hasAll : sql`${mode !== 'any'}::boolean`;
  const query = mode === 'all' ? ranking.all : ranking.any;
  const matches = ranking.wordLists
    ? rankedByLists(ranking, ranking.wordLists, isComplete, query)
    : ranked(ranking, isComplete, sql`search_documents WHERE ${selects(query)}`);
  const { places } = await db.one<{ places: Buffer | null }>(
    keepingPlan(ranking, sql`SELECT string_agg(int8send(place), '') AS places FROM (${matches}) matches`),
  );
  return matchesIn(unpackIds(places));
}

/** Counts the products that match a `tsquery`, and stops at `limit`. */
export async function countMatches(db: Db, query: string, limit: number): Promise<number> {
  const { count } = await db.one<{ count: number }>(
    prepared(sql`
      SELECT count(*) FROM (SELECT FROM search_documents WHERE ${selects(query)} LIMIT (SELECT ${limit}::int)) found`),
  );
  return count;
}

export function findContenders(db: Db, ids: readonly number[]): Promise<Contender[]> {
  return db.rows(
    prepared(sql`
      SELECT p.id, p.name, to_json(l.category_ids) AS category_ids
      FROM unnest((SELECT ${ids}::int[])) wanted (id) JOIN products p USING (id) JOIN listings l ON l.product_id = p.id`),
  );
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
