import type { Sql } from 'sql-template-tag';
import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Shopper } from '../../domain/customers/shopper.js';
import type { Order } from '../../domain/orders/order.js';
import { BANK_TRANSFER, CASH_ON_DELIVERY } from '../../domain/payments/attempt.js';
import { ownedBy } from '../customers/shoppers.js';
import type { Origin } from './orders.js';

export interface PayLaterOrder extends Origin, Pick<Order, 'email' | 'currency' | 'total'> {
  /** Missing until it is placed. */
  id?: number;
  /** Those that come out of tracked stock. */
  units: number;
}

type Totals = Pick<PayLaterOrder, 'units' | 'total'>;

const TRACKED_UNITS = sql`(SELECT coalesce(sum(quantity), 0) FROM order_lines WHERE order_id = o.id AND tracked)`;

export function countUnpaidOrders(
  db: Db,
  { shopperKey, networkKey }: Origin,
): Promise<{ ofShopper: number; ofNetwork: number }> {
  return db.one(sql`
    SELECT count(*) FILTER (WHERE shopper_key = ${shopperKey}) AS of_shopper,
           count(*) FILTER (WHERE network_key = ${networkKey}) AS of_network
    FROM orders
    WHERE (shopper_key = ${shopperKey} OR network_key = ${networkKey}) AND status = 'awaiting_payment'`);
}

/** Those placed from the shopper's cart, or with "Buy now" from their account or session. Newest first. */
export function findUnpaidOrders(db: Db, shopper: Shopper | undefined, shopperKey: string): Promise<Order[]> {
  const cartId = shopper ? sql`(SELECT id FROM carts WHERE ${ownedBy(shopper)})` : null;
  return db.rows(sql`
    SELECT * FROM orders
    WHERE (cart_id = ${cartId} OR shopper_key = ${shopperKey}) AND status = 'awaiting_payment'
    ORDER BY id DESC`);
}

export async function moveUnpaidOrders(tx: Db, fromKey: string, toKey: string): Promise<void> {
  await tx.run(sql`UPDATE orders SET shopper_key = ${toKey} WHERE shopper_key = ${fromKey}`);
}

export function findPayLaterOrder(db: Db, id: number): Promise<PayLaterOrder> {
  return db.one(sql`
    SELECT id, shopper_key, network_key, email, currency, total, ${TRACKED_UNITS} AS units FROM orders o WHERE id = ${id}`);
}

/**
 * What the same buyer, and the same network, already owe by transfer or on delivery. Others from that network
 * wait until the transaction ends, so orders placed together cannot pass a cap.
 */
export async function lockPayLaterTotals(
  tx: Db,
  order: PayLaterOrder,
): Promise<{ ofBuyer: Totals; ofNetwork: Totals }> {
  await tx.run(sql`SELECT pg_advisory_xact_lock(hashtext('pay later'), hashtext(${order.networkKey ?? ''}))`);
  const isBuyers = sql`(shopper_key = ${order.shopperKey} OR email = ${order.email})`;
  const isNetworks = sql`network_key = ${order.networkKey}`;
  const totals = (whose: Sql): Sql => sql`(
    SELECT json_build_object('units', coalesce(sum(${TRACKED_UNITS}), 0),
                             'total', coalesce(sum(total) FILTER (WHERE currency = ${order.currency}), 0))
    FROM orders o
    WHERE ${whose} AND id <> ${order.id ?? 0} AND status NOT IN ('completed', 'cancelled', 'expired')
      AND EXISTS (SELECT FROM payment_attempts
                  WHERE order_id = o.id AND gateway IN (${BANK_TRANSFER}, ${CASH_ON_DELIVERY})
                    AND status IN ('open', 'pending', 'authorized') AND unwanted_at IS NULL))`;
  return tx.one(sql`SELECT ${totals(isBuyers)} AS of_buyer, ${totals(isNetworks)} AS of_network`);
}
