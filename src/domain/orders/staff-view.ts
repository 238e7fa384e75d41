import { BANK_TRANSFER, CASH_ON_DELIVERY, type PaymentAttempt } from '../payments/attempt.js';
import { isShippingStopped, type Order } from './order.js';
import { canTake, type OrderStatus } from './transitions.js';

/** Staff read a status as the work that it asks of them. */
export const STATUS_LABELS: Readonly<Record<OrderStatus, string>> = {
  awaiting_payment: 'Awaiting payment',
  awaiting_stock: 'To confirm',
  capturing: 'Taking payment',
  awaiting_shipment: 'To ship',
  completed: 'Shipped',
  cancelled: 'Cancelled',
  expired: 'Expired',
};

export type NextAction = 'retry' | 'transfer-received' | 'confirm-stock' | 'ship';

/** The one thing that staff can do to move the order on, if it waits for them. */
export function nextAction(order: Order, attempts: readonly PaymentAttempt[]): NextAction | undefined {
  if (order.haltReason !== null) return 'retry';
  if (isShippingStopped(order)) return undefined;
  if (canTake('order.stock-confirmed', order)) return 'confirm-stock';
  if (canTake('order.shipped', order)) return 'ship';
  const awaitsTransfer = attempts.some((a) => a.gateway === BANK_TRANSFER && a.status === 'pending');
  return awaitsTransfer && canTake('order.paid', order) ? 'transfer-received' : undefined;
}

export function isCashOnDelivery(attempts: readonly PaymentAttempt[]): boolean {
  return attempts.some(({ accepted, gateway }) => accepted && gateway === CASH_ON_DELIVERY);
}
