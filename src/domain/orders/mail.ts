import { isShippingStopped, type Order } from './order.js';
import type { OrderStatus } from './transitions.js';

export type StaffReader = 'supplier' | 'owner';
export type Reader = 'customer' | StaffReader;

/** Who reads each template in `views/mail/orders/`, and what the order's history calls it. */
export const ORDER_MAILS = {
  transfer: { reader: 'customer', about: 'how to pay by transfer' },
  received: { reader: 'customer', about: 'order received' },
  shipped: { reader: 'customer', about: 'order shipped' },
  cancelled: { reader: 'customer', about: 'order cancelled' },
  expired: { reader: 'customer', about: 'order expired' },
  refunded: { reader: 'customer', about: 'refund made' },
  'payment-returned': { reader: 'customer', about: 'payment not taken' },
  'check-stock': { reader: 'supplier', about: 'please check the stock' },
  ship: { reader: 'supplier', about: 'please ship' },
  'wait-to-ship': { reader: 'supplier', about: 'do not ship yet' },
  'do-not-ship': { reader: 'supplier', about: 'do not ship' },
  problem: { reader: 'owner', about: 'order needs attention' },
} as const satisfies Record<string, { reader: Reader; about: string }>;

export type OrderMail = keyof typeof ORDER_MAILS;

const KINDS = Object.entries(ORDER_MAILS).map(([mail, { reader }]) => ({
  template: `orders/${mail}`,
  reader,
}));

/** Undefined for mail that is not about an order. */
export function readerOf(template: string): Reader | undefined {
  return KINDS.find((kind) => kind.template === template)?.reader;
}

export function templatesFor(reader: Reader): string[] {
  return KINDS.filter((kind) => kind.reader === reader).map(({ template }) => template);
}

/** These ask for something or describe a state, and so are true only while the order has this status. */
const TRUE_WHILE: Readonly<Record<string, OrderStatus>> = {
  'orders/transfer': 'awaiting_payment',
  'orders/expired': 'expired',
  'orders/check-stock': 'awaiting_stock',
  'orders/ship': 'awaiting_shipment',
  'orders/wait-to-ship': 'awaiting_shipment',
};

const SINCE: Readonly<Record<OrderStatus, string>> = {
  awaiting_payment: 'The order has been reopened since.',
  awaiting_stock: 'The order has been paid since.',
  capturing: 'The order has been paid and its stock confirmed since.',
  awaiting_shipment: 'The order has been paid and its stock confirmed since.',
  completed: 'The order has been shipped since.',
  cancelled: 'The order has been cancelled since.',
  expired: 'The order has expired since.',
};

/** Why a message that has not gone yet should no longer go. News of what happened, such as a refund, stays true. */
export function whyOutdated(
  template: string,
  order: Pick<Order, 'status' | 'haltReason' | 'problems'> | undefined,
): string | undefined {
  if (!order) return 'The order has been deleted since.';
  if (template === 'orders/problem' && !order.haltReason && order.problems.length === 0)
    return 'The problem has been dealt with since.';
  if (template === 'orders/ship' && isShippingStopped(order)) return 'Shipping has been stopped since.';
  if (template === 'orders/wait-to-ship' && order.status === 'awaiting_shipment' && !isShippingStopped(order))
    return 'The problem has been dealt with since.';
  return (TRUE_WHILE[template] ?? order.status) === order.status ? undefined : SINCE[order.status];
}
