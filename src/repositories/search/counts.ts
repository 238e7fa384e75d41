import type { Sql } from 'sql-template-tag';
import sql, { raw } from 'sql-template-tag';
import type { Db } from '../../db/database.js';

export const KEPT = { days: 30, perDay: 2000 };

export interface SearchCount {
  query: string;
  searches: number;
  /** What the latest of them found. Null when there was none. */
  results: number | null;
  /** How often a product was opened from the results. */
  opened: number;
  /** How often one was added to the cart, from the results or from its page. */
  added: number;
}

export const SEARCH_ORDERS = ['searches', 'opened', 'added'] as const;

function today({ clock }: Db): Sql {
  return sql`${clock.now()}::timestamptz::date`;
}

/** Each query comes once. They are written in order, so that two processes cannot wait for each other. */
export async function addSearchCounts(db: Db, counts: readonly SearchCount[]): Promise<void> {
  await db.run(sql`
    INSERT INTO search_counts AS c (day, query, searches, results, opened, added)
    SELECT ${today(db)}, *
    FROM json_to_recordset(${JSON.stringify(counts)})
         counts (query text, searches int, results int, opened int, added int)
    ORDER BY query
    ON CONFLICT (day, query) DO UPDATE
    SET searches = c.searches + excluded.searches, results = coalesce(excluded.results, c.results),
        opened = c.opened + excluded.opened, added = c.added + excluded.added`);
}

/** Leaves out a query that nobody typed, such as one whose results were only reached by a shared link. */
export function findTopSearches(
  db: Db,
  { limit, fruitless, order }: { limit: number; fruitless: boolean; order: (typeof SEARCH_ORDERS)[number] },
): Promise<SearchCount[]> {
  return db.rows(sql`
    SELECT * FROM (
      SELECT query, sum(searches) AS searches, sum(opened) AS opened, sum(added) AS added,
             (array_agg(results ORDER BY day DESC) FILTER (WHERE results IS NOT NULL))[1] AS results
      FROM search_counts
      WHERE day > ${today(db)} - ${KEPT.days}::int
      GROUP BY query
    ) totals
    WHERE (results = 0) = ${fruitless}
    ORDER BY ${raw(order)} DESC, searches DESC, query
    LIMIT ${limit}`);
}

/** Drops old days, and of each finished day all but the commonest queries. */
export async function pruneSearchCounts(db: Db): Promise<void> {
  await db.run(sql`
    DELETE FROM search_counts
    USING (SELECT day, query, row_number() OVER (PARTITION BY day ORDER BY searches DESC, query) AS place
           FROM search_counts WHERE day < ${today(db)}) past
    WHERE (search_counts.day, search_counts.query) = (past.day, past.query)
      AND (past.day <= ${today(db)} - ${KEPT.days}::int OR place > ${KEPT.perDay})`);
}
