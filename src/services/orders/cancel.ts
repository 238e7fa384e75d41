import type { Database, Db } from '../../db/database.js';
import type { Actor } from '../../domain/events.js';
import { THE_BUYER } from '../../domain/events.js';
import type { Order } from '../../domain/orders/order.js';
import { BANK_TRANSFER, type PaymentAttempt } from '../../domain/payments/attempt.js';
import type { Result } from '../../platform/result.js';
import { failure, success } from '../../platform/result.js';
import { message } from '../../platform/translation.js';
import { lockOrder } from '../../repositories/orders/orders.js';
import { findAttempts } from '../../repositories/payments/attempts.js';
import { giveBack } from '../payments/give-back.js';
import { releaseReservation } from './reservations.js';
import { takeStep } from './steps.js';

/** Nobody is told that an order has ended unless they were told that it began. */
function wasAnnounced(order: Order, attempts: PaymentAttempt[]): boolean {
  return order.paidAt !== null || attempts.some(({ gateway }) => gateway === BANK_TRANSFER);
}

/** Restocks a locked order at once, and leaves the pipeline to void or refund. */
export async function cancel(tx: Db, order: Order, actor: Actor, reason = ''): Promise<void> {
  const attempts = await findAttempts(tx, order.id);
  await releaseReservation(tx, order, actor.kind === 'customer' ? 'cancelled' : undefined);
  const data = { announced: wasAnnounced(order, attempts), wasPaid: order.paidAt !== null, reason };
  await takeStep(tx, order, 'order.cancelled', data, {
    actor,
    changes: { haltReason: null, failures: 0, dueAt: null },
  });
  for (const attempt of attempts) await giveBack(tx, attempt);
}

const TOO_LATE = failure(
  'not-cancellable',
  message('This order can no longer be cancelled here. Please contact us.'),
);

/** The buyer thinks again before paying, and gets the lines back in the cart. */
export function withdrawOrder(db: Database, orderId: number): Promise<Result<void, 'not-cancellable'>> {
  return db.transaction(async (tx) => {
    const order = await lockOrder(tx, orderId);
    if (order?.status === 'awaiting_payment') await cancel(tx, order, THE_BUYER);
    else if (order?.status !== 'cancelled') return TOO_LATE;
    return success();
  });
}

export function isOverdue({ status, expiresAt }: Order, now: Date): boolean {
  return status === 'awaiting_payment' && expiresAt <= now;
}

/** Its payment pages are left open: closing one could release an authorization that is being honoured at that moment. */
export function expireIfOverdue(db: Database, orderId: number): Promise<void> {
  return db.transaction(async (tx) => {
    const order = await lockOrder(tx, orderId);
    if (!order || !isOverdue(order, tx.clock.now())) return;
    await releaseReservation(tx, order, 'expired');
    await takeStep(tx, order, 'order.expired', {
      announced: wasAnnounced(order, await findAttempts(tx, orderId)),
    });
  });
}
