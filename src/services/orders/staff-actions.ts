import type { Db } from '../../db/database.js';
import type { Actor } from '../../domain/events.js';
import { isShippingStopped, type Order } from '../../domain/orders/order.js';
import { canTake } from '../../domain/orders/transitions.js';
import {
  BANK_TRANSFER,
  CASH_ON_DELIVERY,
  hasMoney,
  type PaymentAttempt,
  refundable,
} from '../../domain/payments/attempt.js';
import { paymentOf } from '../../integrations/gateways/offline.js';
import type { Result } from '../../platform/result.js';
import { failure, success } from '../../platform/result.js';
import { findOrderEvents, recordEvent } from '../../repositories/events/events.js';
import { lockOrder, updateOrder } from '../../repositories/orders/orders.js';
import { clearOrderProblems } from '../../repositories/orders/problems.js';
import { findAttempts, findPaying, updateAttempt } from '../../repositories/payments/attempts.js';
import {
  findRefunds,
  hasRefund,
  insertRefund,
  type RefundRequest,
} from '../../repositories/payments/refunds.js';
import { readBackOrder } from '../payments/read-back.js';
import { receivePayment } from '../payments/receive.js';
import { cancel } from './cancel.js';
import { problemsMark, tellingSupplier } from './problems.js';
import { scheduleOrder } from './schedule.js';
import type { OrderServices } from './services.js';
import { takeStep } from './steps.js';

export interface StaffRequest {
  orderId: number;
  actor: Actor;
}

/** A success tells staff what was done. A second click fails, since it finds nothing left to do. */
export type ActionResult = Result<string>;

function withOrder(
  { db }: OrderServices,
  orderId: number,
  act: (tx: Db, order: Order) => Promise<ActionResult>,
): Promise<ActionResult> {
  return db.transaction(async (tx) => {
    const order = await lockOrder(tx, orderId);
    return order ? act(tx, order) : failure('no-order', 'There is no such order.');
  });
}

const STOPPED = failure(
  'shipping-stopped',
  'Do not ship this order yet. The owner must first deal with a problem with its payment.',
);

async function resume(tx: Db, orderId: number): Promise<void> {
  await updateOrder(tx, orderId, { haltReason: null, failures: 0 });
  await scheduleOrder(tx, orderId);
}

export function confirmStock(
  services: OrderServices,
  { orderId, actor }: StaffRequest,
): Promise<ActionResult> {
  return withOrder(services, orderId, async (tx, order) => {
    if (!canTake('order.stock-confirmed', order))
      return failure('wrong-status', 'This order is not waiting for a stock check.');
    if (isShippingStopped(order)) return STOPPED;
    await takeStep(tx, order, 'order.stock-confirmed', { automatic: false }, { actor });
    await scheduleOrder(tx, orderId);
    return success('Stock confirmed. The order will be ready to ship in a moment.');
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
    if (!transfer || !canTake('order.paid', order)) {
      return failure('wrong-status', 'This order is not waiting for a bank transfer.');
    }
    const accepted = await receivePayment(
      services,
      tx,
      order,
      transfer,
      paymentOf(transfer, 'captured'),
      actor,
    );
    return success(
      accepted
        ? 'Transfer received.'
        : 'Transfer noted, but the order can no longer be met. Send the money back.',
    );
  });
}

export async function shipOrder(
  services: OrderServices,
  { orderId, actor, trackingNumber = '' }: StaffRequest & { trackingNumber?: string },
): Promise<ActionResult> {
  await readBackOrder(services, orderId);
  return withOrder(services, orderId, async (tx, order) => {
    if (!canTake('order.shipped', order))
      return failure('wrong-status', 'This order is not waiting to be shipped.');
    if (isShippingStopped(order)) return STOPPED;
    const paying = await findPaying(tx, orderId);
    if (paying?.gateway === CASH_ON_DELIVERY) {
      await updateAttempt(tx, paying.id, { status: 'captured', captured: paying.amount });
    }
    await takeStep(
      tx,
      order,
      'order.shipped',
      { trackingNumber },
      { actor, changes: { shippedAt: tx.clock.now(), trackingNumber } },
    );
    return success('Marked as shipped.');
  });
}

function fateOfPayment(paying: PaymentAttempt | undefined): string {
  if (!paying || !hasMoney(paying)) return '';
  if (paying.disputed) return ' Its payment is disputed, so nothing is refunded for now.';
  const isGone = paying.captured > 0 && refundable(paying) === 0;
  return isGone ? ' Nothing is left of its payment to give back.' : ' Its payment is being given back.';
}

/** `reason` goes in the order's history, and not to the customer. */
export async function cancelOrder(
  services: OrderServices,
  { orderId, actor, reason = '' }: StaffRequest & { reason?: string },
): Promise<ActionResult> {
  await readBackOrder(services, orderId);
  return withOrder(services, orderId, async (tx, order) => {
    if (order.status === 'completed')
      return failure('wrong-status', 'This order has been shipped. Refund it instead.');
    if (!canTake('order.cancelled', order))
      return failure('wrong-status', `This order is already ${order.status}.`);
    const fate = fateOfPayment(await findPaying(tx, orderId));
    await cancel(tx, order, actor, reason);
    return success(`Order cancelled and restocked.${fate}`);
  });
}

/** Leaves the order's status and stock as they are. */
export async function refundOrder(
  services: OrderServices,
  { orderId, actor, ...refund }: StaffRequest & RefundRequest,
): Promise<ActionResult> {
  const known = (await findRefunds(services.db, orderId)).length;
  await readBackOrder(services, orderId);
  return withOrder(services, orderId, async (tx, order) => {
    const money = (amount: number): string => services.settings.locale.money(amount, order.currency);
    const paying = await findPaying(tx, orderId);
    if (paying?.status !== 'captured')
      return failure('nothing-captured', 'No money has been taken, so none can be refunded.');
    if (await hasRefund(tx, paying.id, refund.key))
      return failure('repeated', 'That refund has already been made.');
    if (paying.disputed)
      return failure('disputed', 'The payment is disputed, so it cannot be refunded for now.');
    if (refundable(paying) === 0) {
      return failure(
        'fully-refunded',
        paying.chargedBack ? 'All that was paid has gone back.' : 'This order has been refunded in full.',
      );
    }
    // Staff may mean the very refund that has just come to light.
    if ((await findRefunds(tx, orderId)).slice(known).some(({ providerId }) => providerId !== null)) {
      return failure(
        'refunded-elsewhere',
        'The provider has just reported a refund made outside the shop. Check the figures, and send this again if more is due.',
      );
    }
    if (refund.amount <= 0) return failure('bad-amount', 'Enter an amount above zero.');
    if (refund.amount > refundable(paying)) {
      return failure('bad-amount', `At most ${money(refundable(paying))} is left to refund.`);
    }
    await insertRefund(tx, paying.id, refund);
    const { amount, reason } = refund;
    await recordEvent(
      tx,
      'order.refund-requested',
      orderId,
      { amount, currency: order.currency, reason },
      actor,
    );
    await resume(tx, orderId);
    return success(`A refund of ${money(refund.amount)} has been requested.`);
  });
}

export function retryOrder(services: OrderServices, { orderId, actor }: StaffRequest): Promise<ActionResult> {
  return withOrder(services, orderId, async (tx, order) => {
    if (order.haltReason === null) return failure('wrong-status', 'This order is not halted.');
    await recordEvent(tx, 'order.retried', orderId, {}, actor);
    await resume(tx, orderId);
    return success('Trying again.');
  });
}

/** `seen` is the `problemsMark` of the page that staff read, so that they dismiss nothing unread. */
export function dismissAttention(
  services: OrderServices,
  { orderId, actor, seen = '' }: StaffRequest & { seen?: string },
): Promise<ActionResult> {
  return withOrder(services, orderId, async (tx, order) => {
    if (order.problems.length === 0) return failure('no-problems', 'Nothing here needs attention.');
    if (seen && seen !== problemsMark(order))
      return failure('new-problems', 'Something else has come up. Read it first.');
    await tellingSupplier(tx, orderId, async () => {
      await clearOrderProblems(tx, orderId);
      await recordEvent(tx, 'order.problems-dismissed', orderId, { problems: order.problems }, actor);
    });
    return success('Marked as dealt with.');
  });
}

/** For staff alone. */
export function commentOnOrder(
  services: OrderServices,
  { orderId, actor, text }: StaffRequest & { text: string },
): Promise<ActionResult> {
  return withOrder(services, orderId, async (tx) => {
    const last = (await findOrderEvents(tx, orderId)).findLast((event) => event.actor.kind === 'staff');
    if (last?.name === 'order.commented' && last.actor.name === actor.name && last.data.text === text)
      return failure('repeated', 'That comment is already there.');
    await recordEvent(tx, 'order.commented', orderId, { text }, actor);
    return success('Comment added.');
  });
}
