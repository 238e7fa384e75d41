import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';

/** Rewrites the documents of the next products after `afterId`, and gives the last id, or null at the end. */
export async function reindexProducts(tx: Db, afterId: number, limit: number): Promise<number | null> {
  const locked = await tx.rows<{ productId: number }>(sql`
    SELECT product_id FROM listings WHERE product_id > ${afterId} ORDER BY product_id LIMIT ${limit} FOR UPDATE`);
  const ids = locked.map(({ productId }) => productId);
  await tx.run(sql`SELECT write_search_documents(${ids})`);
  return ids.at(-1) ?? null;
}

/** Makes searches quick again after many products were written. They are right either way. */
export async function settleSearchIndex(db: Db): Promise<void> {
  await db.run(sql`SELECT settle_search_index()`);
}
