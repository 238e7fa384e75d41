import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';

/** Should this transaction touch more than 500 products, a job rewrites their listings and search documents. */
export async function allowLag(tx: Db): Promise<void> {
  await tx.run(sql`SET LOCAL haberdash.may_lag = yes`);
}

/** Rewrites one batch as the statement commits, listings before search. False when there was none left. */
export async function refreshOutdatedBatch(db: Db): Promise<boolean> {
  const taken = await db.run(sql`
    WITH batch AS (
      DELETE FROM outdated_products
      WHERE id = (SELECT id FROM outdated_products ORDER BY part, id LIMIT 1 FOR UPDATE SKIP LOCKED)
      RETURNING part, product_ids),
    for_listings AS (INSERT INTO stale_listings (product_ids) SELECT product_ids FROM batch WHERE part = 'listings'),
    for_search AS (INSERT INTO stale_search (product_ids) SELECT product_ids FROM batch WHERE part = 'search')
    SELECT FROM batch`);
  return taken > 0;
}

export async function countOutdatedProducts(db: Db): Promise<number> {
  const { total } = await db.one<{ total: number }>(
    sql`SELECT count(DISTINCT product_id) AS total FROM outdated_products, unnest(product_ids) product_id`,
  );
  return total;
}
