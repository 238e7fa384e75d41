import { randomUUID } from 'node:crypto';
import type { Db } from '../../db/database.js';
import type { Order } from '../../domain/orders/order.js';
import { RETRY_PAUSES } from '../../domain/orders/timing.js';
import { isPayable, isToBeSent, type PaymentAttempt } from '../../domain/payments/attempt.js';
import { HOUR, SECOND } from '../../platform/clock.js';
import { failure } from '../../platform/result.js';
import { recordEvent } from '../../repositories/events/events.js';
import {
  endLease,
  LEASE_SECONDS,
  type Lease,
  renewLease,
  takeLease,
} from '../../repositories/orders/leases.js';
import { lockOrder, updateOrder } from '../../repositories/orders/orders.js';
import { findAttempts } from '../../repositories/payments/attempts.js';
import { findRefunds } from '../../repositories/payments/refunds.js';
import { checkPayment } from '../payments/check.js';
import {
  capture,
  closePage,
  type MovementFailure,
  sendRefund,
  voidAuthorization,
} from '../payments/movements.js';
import { expireIfOverdue, isOverdue } from './cancel.js';
import { halt } from './problems.js';
import { scheduleOrder } from './schedule.js';
import type { OrderServices } from './services.js';

/** Work that calls a gateway, and so runs outside any transaction. */
type GatewayCall = () => Promise<MovementFailure | undefined>;

/** The webhook may have been lost, so each gateway is asked once more before the stock is let go. */
async function expire(services: OrderServices, order: Order, attempts: PaymentAttempt[]): Promise<undefined> {
  for (const { reference } of attempts.filter(isPayable)) await checkPayment(services, reference);
  await expireIfOverdue(services.db, order.id);
}

/** Worked out afresh from what is stored, so it does not matter where an earlier job stopped. */
async function callsDue(services: OrderServices, tx: Db, order: Order): Promise<Map<string, GatewayCall>> {
  const attempts = await findAttempts(tx, order.id);
  const refunds = (await findRefunds(tx, order.id)).filter(isToBeSent);
  const calls = new Map<string, GatewayCall>();
  for (const attempt of attempts) {
    const { id, accepted, unwantedAt, status } = attempt;
    if (accepted && order.status === 'capturing')
      calls.set(`capture ${id}`, () => capture(services, attempt));
    if (unwantedAt && status === 'authorized')
      calls.set(`void ${id}`, () => voidAuthorization(services, attempt));
    if (unwantedAt && isPayable(attempt)) calls.set(`close ${id}`, () => closePage(services, attempt));
    for (const refund of refunds.filter(({ attemptId }) => attemptId === id)) {
      calls.set(`refund ${refund.id}`, () => sendRefund(services, attempt, refund));
    }
  }
  if (isOverdue(order, tx.clock.now())) calls.set('expire', () => expire(services, order, attempts));
  return calls;
}

/** Decides when the order is next looked at. `unfinished` tells that some call is still to be made. */
async function scheduleNext(
  tx: Db,
  order: Order,
  failures: MovementFailure[],
  unfinished: boolean,
): Promise<void> {
  const final = failures.find(({ code }) => code === 'declined' || code === 'pending-too-long');
  const failed = final ?? failures.find(({ code }) => code !== 'pending');
  if (failed && unfinished) {
    const pause = final ? undefined : RETRY_PAUSES[order.failures];
    await updateOrder(tx, order.id, { failures: order.failures + 1 });
    if (pause === undefined) return halt(tx, order.id, failed);
    await recordEvent(tx, 'order.call-failed', order.id, { code: failed.code, text: failed.message.text });
    return scheduleOrder(tx, order.id, pause);
  }
  const dueAt = order.status === 'awaiting_payment' ? order.expiresAt : null;
  await updateOrder(tx, order.id, { failures: 0, dueAt });
  if (unfinished) await scheduleOrder(tx, order.id, failures.length > 0 ? HOUR : 5 * SECOND);
}

async function workThrough(services: OrderServices, lease: Lease): Promise<void> {
  const tried = new Set<string>();
  const failures: MovementFailure[] = [];
  for (;;) {
    // The lease ends under the same lock that finds nothing left, so work added meanwhile is never missed.
    const call = await services.db.transaction(async (tx) => {
      const order = await lockOrder(tx, lease.orderId);
      if (!order || !(await renewLease(tx, lease))) return undefined;
      const calls = await callsDue(services, tx, order);
      for (const [name, next] of calls) {
        if (tried.has(name)) continue;
        tried.add(name);
        return next;
      }
      await scheduleNext(tx, order, failures, calls.size > 0);
      await endLease(tx, lease);
      return undefined;
    });
    if (!call) return;
    const failed = await call().catch((error: unknown): MovementFailure => {
      services.log.error({ err: error, order: lease.orderId }, 'A step of an order failed');
      return failure('fault', 'A step failed unexpectedly, and the log has the details');
    });
    if (failed) failures.push(failed);
  }
}

/** Does whatever the order is waiting on the shop for. One job at a time holds its lease; the rest return. */
export async function advanceOrder(services: OrderServices, orderId: number): Promise<void> {
  const { db } = services;
  const lease = { orderId, holder: randomUUID() };
  if (!(await takeLease(db, lease))) return;
  // A renewal that fails needs no handling: the lease is checked again before each call.
  const renewal = setInterval(() => void renewLease(db, lease).catch(() => {}), (LEASE_SECONDS * SECOND) / 6);
  try {
    await workThrough(services, lease);
  } finally {
    clearInterval(renewal);
  }
}
