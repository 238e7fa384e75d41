import sql from 'sql-template-tag';
import { insertion } from '../../db/columns.js';
import type { Db } from '../../db/database.js';
import type { Happening } from '../../domain/events.js';
import { THE_SHOP } from '../../domain/events.js';
import type { Order, OrderLine } from '../../domain/orders/order.js';
import { type PaymentAttempt, TEST_GATEWAY } from '../../domain/payments/attempt.js';

export type SampleItem = Pick<
  OrderLine,
  'productId' | 'variantId' | 'name' | 'options' | 'sku' | 'unitPrice'
>;

export interface SampleOrder {
  order: Partial<Order>;
  lines: (SampleItem & Pick<OrderLine, 'quantity' | 'discount' | 'tax'>)[];
  payment: Partial<PaymentAttempt>;
  events: (Happening & { happenedAt: Date })[];
}

/** One variant of each product that can be bought, with the products of a category next to each other. */
export function findSampleItems(db: Db): Promise<SampleItem[]> {
  return db.rows(sql`
    SELECT p.id AS product_id, v.id AS variant_id, p.name, v.options, v.sku, v.current_price AS unit_price
    FROM products p,
    LATERAL (SELECT * FROM variants WHERE product_id = p.id AND stock IS DISTINCT FROM 0
             ORDER BY position, id LIMIT 1) v
    WHERE p.published AND p.external_url IS NULL
    ORDER BY (SELECT min(category_id) FROM product_categories WHERE product_id = p.id), p.id`);
}

/** Written as history, so no stock moves and no mail is queued. Gives their ids. */
export async function insertSampleOrders(tx: Db, samples: SampleOrder[]): Promise<number[]> {
  const stored = await tx.rows<{ id: number }>(sql`
    INSERT INTO orders ${insertion(samples.map(({ order }) => ({ ...order, sample: true })))} RETURNING id`);
  const rows = (parts: (sample: SampleOrder) => object[]): object[] =>
    samples.flatMap((sample, place) =>
      parts(sample).map((part) => ({ orderId: stored[place]?.id, ...part })),
    );
  await tx.run(sql`INSERT INTO order_lines ${insertion(rows(({ lines }) => lines))}`);
  await tx.run(sql`INSERT INTO payment_attempts ${insertion(rows(({ payment }) => [payment]))}`);
  const byTheShop = { actorKind: THE_SHOP.kind, actorName: THE_SHOP.name };
  const events = samples.flatMap((sample, place) =>
    sample.events.map((event) => ({ ...event, ...byTheShop, subjectId: stored[place]?.id })),
  );
  await tx.run(sql`INSERT INTO events ${insertion(events)}`);
  return stored.map(({ id }) => id);
}

/** A sample on which real money has also arrived is left out, as it is the record of that money. */
export function lockSampleOrders(tx: Db): Promise<(Order & { cameFromCheckout: boolean })[]> {
  return tx.rows(sql`
    SELECT *, checkout_key IS NOT NULL AS came_from_checkout
    FROM orders o
    WHERE sample AND NOT EXISTS (
      SELECT FROM payment_attempts
      WHERE order_id = o.id AND gateway <> ${TEST_GATEWAY} AND status IN ('authorized', 'captured'))
    ORDER BY id
    FOR UPDATE`);
}

export async function deleteOrders(tx: Db, ids: number[]): Promise<void> {
  await tx.run(sql`DELETE FROM events WHERE subject_type = 'order' AND subject_id = ANY (${ids})`);
  await tx.run(sql`DELETE FROM orders WHERE id = ANY (${ids})`);
}
