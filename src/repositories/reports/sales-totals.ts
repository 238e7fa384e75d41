import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';

/** Pairs grow with the square of an order's size, and a bulk order says little about what goes together. */
const MAX_PAIRED_PRODUCTS = 50;

/** Adds (1) or takes away (-1) what `counted_sales` holds for these orders. */
async function applyCounted(tx: Db, orderIds: number[], sign: 1 | -1): Promise<void> {
  await tx.run(sql`
    WITH counted AS (
      SELECT *, count(*) OVER (PARTITION BY order_id) AS size FROM counted_sales WHERE order_id = ANY (${orderIds})
    ), sold AS (
      SELECT * FROM counted WHERE (SELECT true FROM products WHERE id = product_id FOR KEY SHARE)
    ), units AS (
      INSERT INTO product_scores AS s (product_id, units_sold)
      SELECT product_id, sum(units) FROM sold GROUP BY 1 ORDER BY 1
      ON CONFLICT (product_id) DO UPDATE SET units_sold = s.units_sold + ${sign} * excluded.units_sold
    )
    INSERT INTO bought_together AS b
    SELECT one.product_id, other.product_id, ${sign} * count(*)
    FROM sold one JOIN sold other ON other.order_id = one.order_id AND other.product_id <> one.product_id
    WHERE one.size <= ${MAX_PAIRED_PRODUCTS}
    GROUP BY 1, 2
    ON CONFLICT (other_id, product_id) DO UPDATE SET orders = b.orders + excluded.orders`);
}

/** Makes the totals agree with these orders as they now stand, so repeating it changes nothing. */
export async function countSales(tx: Db, orderIds: number[]): Promise<void> {
  await tx.run(sql`SELECT pg_advisory_xact_lock(hashtext('sales totals'))`);
  await applyCounted(tx, orderIds, -1);
  await tx.run(sql`DELETE FROM counted_sales WHERE order_id = ANY (${orderIds})`);
  await tx.run(sql`
    INSERT INTO counted_sales
    SELECT o.id, l.product_id, sum(l.quantity)
    FROM orders o JOIN order_lines l ON l.order_id = o.id
    WHERE o.id = ANY (${orderIds}) AND l.order_id = ANY (${orderIds})
      AND o.paid_at IS NOT NULL AND o.status <> 'cancelled' AND l.product_id IS NOT NULL
    GROUP BY 1, 2`);
  await applyCounted(tx, orderIds, 1);
}
