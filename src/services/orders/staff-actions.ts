import type { Db } from '../../db/database.js';
import type { Order } from '../../domain/orders/order.js';
import { canTake } from '../../domain/orders/transitions.js';
import { BANK_TRANSFER, CASH_ON_DELIVERY, refundable } from '../../domain/payments/attempt.js';
import { paymentOf } from '../../integrations/gateways/offline.js';
import { findTrail, record } from '../../repositories/orders/events.js';
import { lockOrder, updateOrder } from '../../repositories/orders/orders.js';
import { findAttempts, updateAttempt } from '../../repositories/payments/attempts.js';
import { hasRefund, insertRefund, type RefundRequest } from '../../repositories/payments/refunds.js';
import { receivePayment } from '../payments/receive.js';
import { cancel } from './cancel.js';
import { scheduleOrder } from './schedule.js';
import type { OrderServices } from './services.js';
import { takeStep } from './steps.js';

export interface StaffRequest {
  orderId: number;
  /** Who did it, as the audit trail should name them. */
  actor: string;
}

/** `done` is false when nothing changed, as after a second click. `message` is for staff either way. */
export interface ActionResult {
  done: boolean;
  message: string;
}

const done = (message: string): ActionResult => ({ done: true, message });
const refused = (message: string): ActionResult => ({ done: false, message });

function withOrder(
  { db }: OrderServices,
  orderId: number,
  act: (tx: Db, order: Order) => Promise<ActionResult>,
): Promise<ActionResult> {
  return db.transaction(async (tx) => {
    const order = await lockOrder(tx, orderId);
    return order ? act(tx, order) : refused('There is no such order.');
  });
}

async function resume(tx: Db, orderId: number): Promise<void> {
  await updateOrder(tx, orderId, { haltReason: null, failures: 0 });
  await scheduleOrder(tx, orderId);
}

export function confirmStock(
  services: OrderServices,
  { orderId, actor }: StaffRequest,
): Promise<ActionResult> {
  return withOrder(services, orderId, async (tx, order) => {
    if (!canTake('confirm_stock', order)) return refused('This order is not waiting for a stock check.');
    await takeStep(services, tx, order, 'confirm_stock', { actor });
    await scheduleOrder(tx, orderId);
    return done('Stock confirmed. The order will be ready to ship in a moment.');
  });
}

/** Also for an expired order, which goes ahead if its stock is still there. */
export function markTransferReceived(
  services: OrderServices,
  { orderId, actor }: StaffRequest,
): Promise<ActionResult> {
  return withOrder(services, orderId, async (tx, order) => {
    const attempts = await findAttempts(tx, orderId);
    const transfer = attempts.find(
      ({ gateway, status }) => gateway === BANK_TRANSFER && status === 'pending',
    );
    if (!transfer || !canTake('secure_payment', order)) {
      return refused('This order is not waiting for a bank transfer.');
    }
    const accepted = await receivePayment(
      services,
      tx,
      order,
      transfer,
      paymentOf(transfer, 'captured'),
      actor,
    );
    return done(
      accepted
        ? 'Transfer received.'
        : 'Transfer noted, but the order can no longer be met. Send the money back.',
    );
  });
}

export function shipOrder(
  services: OrderServices,
  { orderId, actor, trackingNumber = '' }: StaffRequest & { trackingNumber?: string },
): Promise<ActionResult> {
  return withOrder(services, orderId, async (tx, order) => {
    if (!canTake('ship', order)) return refused('This order is not waiting to be shipped.');
    const paying = (await findAttempts(tx, orderId)).find(({ accepted }) => accepted);
    if (paying?.gateway === CASH_ON_DELIVERY) {
      await updateAttempt(tx, paying.id, { status: 'captured', captured: paying.amount });
    }
    await takeStep(services, tx, order, 'ship', {
      actor,
      remark: trackingNumber && `tracking number ${trackingNumber}`,
      changes: { shippedAt: new Date(), trackingNumber },
    });
    return done('Marked as shipped.');
  });
}

/** `reason` goes in the audit trail, and not to the customer. */
export function cancelOrder(
  services: OrderServices,
  { orderId, actor, reason = '' }: StaffRequest & { reason?: string },
): Promise<ActionResult> {
  return withOrder(services, orderId, async (tx, order) => {
    if (order.status === 'completed') return refused('This order has been shipped. Refund it instead.');
    if (!canTake('cancel', order)) return refused(`This order is already ${order.status}.`);
    await cancel(services, tx, order, { actor, remark: reason });
    return done(`Order cancelled and restocked.${order.paidAt ? ' Its payment is being given back.' : ''}`);
  });
}

/** Leaves the order's status and stock as they are. */
export function refundOrder(
  services: OrderServices,
  { orderId, actor, ...refund }: StaffRequest & RefundRequest,
): Promise<ActionResult> {
  return withOrder(services, orderId, async (tx, order) => {
    const money = (amount: number): string => services.settings.locale.money(amount, order.currency);
    const paying = (await findAttempts(tx, orderId)).find(({ accepted }) => accepted);
    if (paying?.status !== 'captured') return refused('No money has been taken, so none can be refunded.');
    if (await hasRefund(tx, paying.id, refund.key)) return refused('That refund has already been made.');
    if (refundable(paying) === 0) return refused('This order has been refunded in full.');
    if (refund.amount <= 0) return refused('Enter an amount above zero.');
    if (refund.amount > refundable(paying)) {
      return refused(`At most ${money(refundable(paying))} is left to refund.`);
    }
    await insertRefund(tx, paying.id, refund);
    const reason = refund.reason && `: ${refund.reason}`;
    await record(tx, orderId, 'payment', `Refund of ${money(refund.amount)} requested${reason}`, actor);
    await resume(tx, orderId);
    return done(`A refund of ${money(refund.amount)} has been requested.`);
  });
}

export function retryOrder(services: OrderServices, { orderId, actor }: StaffRequest): Promise<ActionResult> {
  return withOrder(services, orderId, async (tx, order) => {
    if (order.haltReason === null) return refused('This order is not halted.');
    await record(tx, orderId, 'step', 'Retry requested', actor);
    await resume(tx, orderId);
    return done('Trying again.');
  });
}

export function dismissAttention(
  services: OrderServices,
  { orderId, actor }: StaffRequest,
): Promise<ActionResult> {
  return withOrder(services, orderId, async (tx, order) => {
    if (order.attention === null) return refused('Nothing here needs attention.');
    await updateOrder(tx, orderId, { attention: null });
    await record(tx, orderId, 'step', `Dealt with: ${order.attention}`, actor);
    return done('Marked as dealt with.');
  });
}

/** For staff alone. */
export function commentOnOrder(
  services: OrderServices,
  { orderId, actor, text }: StaffRequest & { text: string },
): Promise<ActionResult> {
  return withOrder(services, orderId, async (tx) => {
    const last = (await findTrail(tx, orderId)).at(-1);
    if (last?.actor === actor && last.detail === text) return refused('That comment is already there.');
    await record(tx, orderId, 'comment', text, actor);
    return done('Comment added.');
  });
}
