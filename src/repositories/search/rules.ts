import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { SearchRedirect, Steering } from '../../domain/search/rules.js';

/** Edits take turns, so that no two of them pass a limit together or spell one query in two ways. */
export async function lockSearchRules(tx: Db): Promise<void> {
  await tx.run(sql`SELECT pg_advisory_xact_lock(hashtext('search_rules'))`);
}

export function listSteerings(db: Db): Promise<Steering[]> {
  return db.rows(sql`
    SELECT s.query,
           coalesce(array_agg(p.id ORDER BY s.position) FILTER (WHERE s.position IS NOT NULL), '{}') AS pinned,
           coalesce(array_agg(p.id ORDER BY p.id) FILTER (WHERE s.position IS NULL), '{}') AS hidden,
           coalesce(array_agg(p.id) FILTER (WHERE s.position IS NOT NULL AND NOT p.published), '{}') AS drafts
    FROM steered_products s
    JOIN products p ON p.id = s.product_id
    GROUP BY s.query
    ORDER BY s.query`);
}

/** Keeps the products that still exist from being deleted until the transaction ends, and gives their names. */
export async function holdProductNames(tx: Db, ids: readonly number[]): Promise<Map<number, string>> {
  const rows = await tx.rows<{ id: number; name: string }>(
    sql`SELECT id, name FROM products WHERE id = ANY (${ids}) ORDER BY id FOR KEY SHARE`,
  );
  return new Map(rows.map(({ id, name }) => [id, name]));
}

export async function writeSteering(
  tx: Db,
  { query, pinned, hidden }: Omit<Steering, 'drafts'>,
): Promise<void> {
  await tx.run(sql`DELETE FROM steered_products WHERE query = ${query}`);
  await tx.run(sql`
    INSERT INTO steered_products (query, product_id, position)
    SELECT ${query}::text, id, array_position(${pinned}::int[], id)
    FROM products WHERE id = ANY (${[...pinned, ...hidden]})`);
}

export function listSearchRedirects(db: Db): Promise<SearchRedirect[]> {
  return db.rows(sql`SELECT query, path FROM search_redirects ORDER BY query`);
}

export async function writeSearchRedirect(db: Db, { query, path }: SearchRedirect): Promise<void> {
  await db.run(sql`
    INSERT INTO search_redirects (query, path) VALUES (${query}, ${path})
    ON CONFLICT (query) DO UPDATE SET path = excluded.path`);
}

export async function deleteSearchRedirect(db: Db, query: string): Promise<void> {
  await db.run(sql`DELETE FROM search_redirects WHERE query = ${query}`);
}
