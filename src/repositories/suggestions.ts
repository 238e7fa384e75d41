import sql, { type Sql } from 'sql-template-tag';
import { type Db, prepared } from '../db/database.js';
import { relatedTo } from './related-products.js';

export interface Candidate {
  id: number;
  reason: 'bought' | 'related' | 'category';
  inStock: boolean;
}

/** Enough for each source to fill a shelf after the others have taken theirs. */
const CANDIDATES = 15;

/** Whether the product is in stock: null when it is not for sale at all. */
function inStock(id: Sql): Sql {
  return sql`(SELECT max_stock > 0 FROM listings WHERE listings.product_id = ${id} AND live)`;
}

/**
 * Products to suggest beside the given ones, best first for each reason, with related ones in random order.
 * Every source is read from the top of an index, so the cost does not grow with the shop or its orders.
 */
export function findCandidates(db: Db, productIds: readonly number[]): Promise<Candidate[]> {
  const given = sql`(SELECT ${productIds}::int[])::int[]`;
  return db.rows(
    prepared(sql`
      (SELECT other_id AS id, 'bought' AS reason, true AS in_stock
       FROM unnest(${given}) given (id),
       LATERAL (SELECT other_id, orders FROM bought_together
                WHERE product_id = given.id AND orders > 0 AND other_id <> ALL (${given}) AND ${inStock(sql`other_id`)}
                ORDER BY orders DESC, other_id LIMIT ${CANDIDATES}) top
       GROUP BY other_id ORDER BY sum(orders) DESC, other_id LIMIT ${CANDIDATES})
      UNION ALL
      (SELECT id, 'related', ${inStock(sql`related.id`)} AS in_stock FROM (${relatedTo(given)}) related
       WHERE id <> ALL (${given}) AND ${inStock(sql`related.id`)} IS NOT NULL
       ORDER BY in_stock DESC, random() LIMIT ${CANDIDATES})
      UNION ALL
      (SELECT neighbour.product_id, 'category', true
       FROM product_categories own,
       LATERAL (SELECT product_id FROM product_categories c
                WHERE category_id = own.category_id AND product_id <> ALL (${given}) AND ${inStock(sql`c.product_id`)}
                ORDER BY product_id LIMIT ${CANDIDATES}) neighbour
       WHERE own.product_id = ANY (${given})
       LIMIT ${CANDIDATES})`),
  );
}
