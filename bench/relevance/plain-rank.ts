import sql from 'sql-template-tag';
import type { Db } from '../../src/db/database.js';
import type { Ranker } from './ndcg.js';

/** What PostgreSQL gives with no work at all: `ts_rank` over the titles. */
export async function plainRankers(db: Db): Promise<Record<'all' | 'any', Ranker>> {
  await db.run(
    sql`CREATE TABLE plain AS SELECT id, slug, to_tsvector('english', name) AS document FROM products`,
  );
  await db.run(sql`CREATE INDEX ON plain USING gin (document)`);
  await db.run(sql`ANALYZE plain`);

  async function rank(query: string, operator: string): Promise<string[]> {
    const words = sql`replace(plainto_tsquery('english', ${query})::text, ' & ', ${operator})::tsquery`;
    const rows = await db.rows<{ slug: string }>(sql`
      SELECT slug FROM plain
      WHERE document @@ (SELECT ${words})
      ORDER BY ts_rank(document, (SELECT ${words})) DESC, id
      LIMIT 10`);
    return rows.map(({ slug }) => slug);
  }

  return { all: (query) => rank(query, ' & '), any: (query) => rank(query, ' | ') };
}
