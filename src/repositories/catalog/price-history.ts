import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Paging } from '../../platform/paging.js';

export interface PastPrice {
  options: string[];
  price: number;
  listPrice: number;
  endedAt: Date;
  /** What the variant cost next. */
  nextPrice: number | null;
}

export async function countPastPrices(db: Db, productId: number): Promise<number> {
  const { count } = await db.one<{ count: number }>(sql`
    SELECT count(*) FROM variants JOIN price_history ON variant_id = id WHERE product_id = ${productId}`);
  return count;
}

/** The latest change comes first. */
export function listPastPrices(
  db: Db,
  productId: number,
  { offset, pageSize }: Paging,
): Promise<PastPrice[]> {
  return db.rows(sql`
    SELECT v.options, h.price, h.list_price, h.ended_at,
           coalesce(lead(h.price) OVER (PARTITION BY v.id ORDER BY h.ended_at), v.current_price) AS next_price
    FROM variants v JOIN price_history h ON h.variant_id = v.id
    WHERE v.product_id = ${productId}
    ORDER BY date_trunc('second', h.ended_at) DESC, v.position, v.id, h.ended_at DESC
    LIMIT ${pageSize} OFFSET ${offset}`);
}

export async function deleteOldPrices(db: Db, before: Date): Promise<void> {
  await db.run(sql`DELETE FROM price_history WHERE ended_at < ${before}`);
}
