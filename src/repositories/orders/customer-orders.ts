import sql, { type Sql } from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Order } from '../../domain/orders/order.js';

/** What they ordered as a guest counts too, once they have shown that the e-mail address is theirs. */
export function placedBy(customerId: number): Sql {
  return sql`(
    o.customer_id = ${customerId}
    OR o.customer_id IS NULL AND o.email = (SELECT email FROM customers WHERE id = ${customerId} AND confirmed_at IS NOT NULL))`;
}

/** Newest first. A null limit gives them all. */
export function findCustomerOrders(
  db: Db,
  customerId: number,
  { limit, offset }: { limit: number | null; offset: number },
): Promise<Order[]> {
  return db.rows(sql`
    SELECT * FROM orders o WHERE ${placedBy(customerId)} ORDER BY id DESC LIMIT ${limit} OFFSET ${offset}`);
}

export async function countCustomerOrders(db: Db, customerId: number): Promise<number> {
  const { count } = await db.one<{ count: number }>(sql`
    SELECT count(*) FROM orders o WHERE ${placedBy(customerId)}`);
  return count;
}

/** Whether the customer has paid for the product in an order that stands. */
export async function hasBought(db: Db, customerId: number, productId: number): Promise<boolean> {
  const { bought } = await db.one<{ bought: boolean }>(sql`
    SELECT EXISTS (
      SELECT FROM orders o
      JOIN order_lines l ON l.order_id = o.id
      WHERE ${placedBy(customerId)} AND l.product_id = ${productId}
        AND o.paid_at IS NOT NULL AND o.status <> 'cancelled'
    ) AS bought`);
  return bought;
}
