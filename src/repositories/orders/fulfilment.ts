import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import { type Order, type OrderLine, STOPS_SHIPPING } from '../../domain/orders/order.js';
import type { OrderStatus } from '../../domain/orders/transitions.js';
import { CASH_ON_DELIVERY } from '../../domain/payments/attempt.js';
import { OFFER } from '../catalog/offers.js';

/** All that a supplier may be shown: no prices, and nothing of the buyer but where the parcel goes. */
export interface SuppliersOrder
  extends Pick<
    Order,
    'id' | 'placedAt' | 'sample' | 'gift' | 'address' | 'shippingMethod' | 'note' | 'currency'
  > {
  flagged: boolean;
  /** A problem with its payment waits for the owner. */
  stopped: boolean;
  /** The amount that the carrier must take on delivery, if any. */
  toCollect: number | null;
  lines: Pick<OrderLine, 'name' | 'options' | 'sku' | 'quantity' | 'picture'>[];
}

/** Oldest first. */
export function findSuppliersOrders(
  db: Db,
  { status, number }: { status: OrderStatus; number: number | undefined },
  limit: number,
): Promise<SuppliersOrder[]> {
  return db.rows(sql`
    SELECT o.id, o.placed_at, o.sample, o.gift, o.address, o.shipping_method, o.note, o.currency,
           o.attention IS NOT NULL AS flagged,
           EXISTS (SELECT FROM jsonb_array_elements(o.problems) problem
                   WHERE problem ->> 'code' = ANY (${STOPS_SHIPPING})) AS stopped,
           (SELECT amount FROM payment_attempts
            WHERE order_id = o.id AND accepted AND gateway = ${CASH_ON_DELIVERY}) AS to_collect,
           ARRAY(SELECT json_build_object('name', l.name, 'options', l.options, 'sku', l.sku,
                                          'quantity', l.quantity, 'picture', ${OFFER} -> 'picture')
                 FROM order_lines l
                 LEFT JOIN products p ON p.id = l.product_id
                 LEFT JOIN variants v ON v.id = l.variant_id
                 WHERE l.order_id = o.id
                 ORDER BY l.id) AS lines
    FROM orders o
    WHERE o.status = ${status} AND (${number ?? null}::int IS NULL OR o.id = ${number ?? null})
    ORDER BY o.id
    LIMIT ${limit}`);
}
