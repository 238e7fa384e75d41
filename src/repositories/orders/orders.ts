import sql from 'sql-template-tag';
import { assignments, insertion } from '../../db/columns.js';
import type { Db } from '../../db/database.js';
import type { Order, OrderLine } from '../../domain/orders/order.js';
import type { GiftChoice } from '../../domain/wishlist/gifts.js';
import { OFFER } from '../catalog/offers.js';

type Progress = Pick<
  Order,
  'status' | 'sample' | 'trackingNumber' | 'paidAt' | 'shippedAt' | 'failures' | 'haltReason'
>;

/** Who placed an order and from where. It is kept only while the order is unpaid. */
export interface Origin {
  shopperKey: string | null;
  networkKey: string | null;
}

export const NO_ORIGIN: Origin = { shopperKey: null, networkKey: null };

export type NewOrder = Omit<Order, 'id' | 'token' | 'problems' | 'attention' | keyof Progress> &
  Origin & { checkoutKey: string };

export type OrderChanges = Partial<Progress & Origin & Pick<Order, 'expiresAt' | 'dueAt'>>;

export interface NewOrderLine extends Omit<OrderLine, 'id' | 'slug' | 'picture'> {
  wishListId: number | null;
  ownWish: boolean;
  wishId: number | null;
  chosenGift: GiftChoice | null;
  cartLineId: number | null;
}

export async function insertOrder(tx: Db, order: NewOrder, lines: NewOrderLine[]): Promise<Order> {
  const stored = await tx.one<Order>(sql`INSERT INTO orders ${insertion([order])} RETURNING *`);
  await tx.run(sql`INSERT INTO order_lines ${insertion(lines.map((l) => ({ orderId: stored.id, ...l })))}`);
  return stored;
}

export function updateOrder(tx: Db, id: number, changes: OrderChanges): Promise<Order> {
  return tx.one(sql`UPDATE orders SET ${assignments(changes)} WHERE id = ${id} RETURNING *`);
}

export function findOrder(db: Db, id: number): Promise<Order | undefined> {
  return db.maybe(sql`SELECT * FROM orders WHERE id = ${id}`);
}

/** Every change to an order, its attempts or its refunds begins here. */
export function lockOrder(tx: Db, id: number): Promise<Order | undefined> {
  return tx.maybe(sql`SELECT * FROM orders WHERE id = ${id} FOR NO KEY UPDATE`);
}

export function findOrderByToken(db: Db, token: string): Promise<Order | undefined> {
  return db.maybe(sql`SELECT * FROM orders WHERE token = ${token}`);
}

/** Waits for any other request that is placing an order with this key. */
export async function lockCheckoutKey(tx: Db, key: string): Promise<void> {
  await tx.run(sql`SELECT pg_advisory_xact_lock(hashtext('checkout'), hashtext(${key}))`);
}

export function findOrderByCheckoutKey(db: Db, key: string): Promise<Order | undefined> {
  return db.maybe(sql`SELECT * FROM orders WHERE checkout_key = ${key}`);
}

export function findOrderLines(db: Db, orderId: number): Promise<OrderLine[]> {
  return findLinesOfOrders(db, [orderId]);
}

export function findLinesOfOrders(db: Db, orderIds: number[]): Promise<(OrderLine & { orderId: number })[]> {
  return db.rows(sql`
    SELECT l.id, l.order_id, l.product_id, l.variant_id, l.name, l.options, l.sku, l.unit_price, l.quantity,
           l.discount, l.tax, l.tracked, p.slug, ${OFFER} -> 'picture' AS picture
    FROM order_lines l
    LEFT JOIN products p ON p.id = l.product_id AND p.published
    LEFT JOIN variants v ON v.id = l.variant_id
    WHERE l.order_id = ANY (${orderIds})
    ORDER BY l.id`);
}
