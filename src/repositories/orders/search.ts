import sql, { join, type Sql } from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Order, OrderLine } from '../../domain/orders/order.js';
import type { OrderStatus } from '../../domain/orders/transitions.js';
import { placedBy } from './customer-orders.js';

export interface OrderSearch {
  number?: number | undefined;
  /** Any part of the buyer's name or e-mail address. */
  buyer?: string | undefined;
  customerId?: number | undefined;
  status?: OrderStatus | 'attention' | undefined;
  placedFrom?: Date | undefined;
  placedBefore?: Date | undefined;
}

/** With the payment that was accepted, or else the latest that was tried. */
export interface ListedOrder extends Order {
  payment: string | null;
  paymentReference: string | null;
  captured: number;
  refunded: number;
  disputed: number;
  chargedBack: number;
}

export interface ExportedOrder extends ListedOrder {
  lines: Pick<OrderLine, 'name' | 'options' | 'sku' | 'quantity'>[];
}

/** The order `o` has been paid for, and stands. */
export const IS_SALE = sql`o.paid_at IS NOT NULL AND o.status <> 'cancelled'`;

const IN_TROUBLE = sql`(o.halt_reason IS NOT NULL OR o.attention IS NOT NULL)`;

const WHOLE_ADDRESS = /^[^\s@]+@[^\s@]+\.[^\s@]{2,}$/;

/** The index can find one or two letters only at the start of the name. */
function boughtBy(buyer: string): Sql {
  if (WHOLE_ADDRESS.test(buyer)) return sql`o.email = ${buyer}::citext`;
  const typed = sql`regexp_replace(plain_letters(${buyer}), '[\\\\%_]', '\\\\\\&', 'g')`;
  return sql`plain_letters(o.buyer_name || ' ' || o.email::text) ILIKE ${buyer.length < 3 ? '' : '%'} || ${typed} || '%'`;
}

function matching({ number, buyer, customerId, status, placedFrom, placedBefore }: OrderSearch): Sql {
  const conditions = [
    number && sql`o.id = ${number}`,
    buyer && boughtBy(buyer),
    customerId && placedBy(customerId),
    status && (status === 'attention' ? IN_TROUBLE : sql`o.status = ${status}`),
    placedFrom && sql`o.placed_at >= ${placedFrom}`,
    placedBefore && sql`o.placed_at < ${placedBefore}`,
  ];
  return join([sql`true`, ...conditions.filter(Boolean)], ' AND ');
}

const PAYMENT_COLUMNS = sql`
  a.label AS payment, a.reference AS payment_reference,
  coalesce(a.captured, 0) AS captured, coalesce(a.refunded, 0) AS refunded,
  coalesce(a.disputed, 0) AS disputed, coalesce(a.charged_back, 0) AS charged_back`;

const WITH_PAYMENT = sql`
  LEFT JOIN LATERAL (
    SELECT * FROM payment_attempts WHERE order_id = o.id ORDER BY accepted DESC, id DESC LIMIT 1
  ) a ON true`;

export async function countOrders(db: Db, search: OrderSearch, atMost: number): Promise<number> {
  const { count } = await db.one<{ count: number }>(sql`
    SELECT count(*) FROM (SELECT FROM orders o WHERE ${matching(search)} LIMIT ${atMost}) counted`);
  return count;
}

/** Newest first. */
export function searchOrders(
  db: Db,
  search: OrderSearch,
  { pageSize, offset }: { pageSize: number; offset: number },
): Promise<ListedOrder[]> {
  const order = sql`o.placed_at DESC, o.id DESC`;
  return db.rows(sql`
    SELECT o.*, ${PAYMENT_COLUMNS}
    FROM (SELECT * FROM orders o WHERE ${matching(search)} ORDER BY ${order} LIMIT ${pageSize} OFFSET ${offset}) o
    ${WITH_PAYMENT}
    ORDER BY ${order}`);
}

const EXPORT_BATCH = 500;

/** Every match by number, a batch at a time. No connection is held between batches. */
export async function* exportOrders(db: Db, search: OrderSearch): AsyncGenerator<ExportedOrder[]> {
  let after: number | undefined = 0;
  while (after !== undefined) {
    const batch: ExportedOrder[] = await db.rows(sql`
      SELECT o.*, ${PAYMENT_COLUMNS},
             ARRAY(SELECT json_build_object('name', name, 'options', options, 'sku', sku, 'quantity', quantity)
                   FROM order_lines WHERE order_id = o.id ORDER BY id) AS lines
      FROM (SELECT * FROM orders o WHERE ${matching(search)} AND id > ${after} ORDER BY id LIMIT ${EXPORT_BATCH}) o
      ${WITH_PAYMENT}
      ORDER BY o.id`);
    yield batch;
    after = batch[EXPORT_BATCH - 1]?.id;
  }
}
