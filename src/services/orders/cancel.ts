import type { Db } from '../../db/database.js';
import { type Order, THE_BUYER } from '../../domain/orders/order.js';
import type { StepMail } from '../../domain/orders/transitions.js';
import { BANK_TRANSFER, type PaymentAttempt } from '../../domain/payments/attempt.js';
import { lockOrder } from '../../repositories/orders/orders.js';
import { findAttempts } from '../../repositories/payments/attempts.js';
import { giveBack } from '../payments/give-back.js';
import { releaseReservation } from './reservations.js';
import type { OrderServices } from './services.js';
import { takeStep } from './steps.js';

/** Nobody is told that an order has ended unless they were told that it began. */
function needlessMails(order: Order, attempts: PaymentAttempt[]): StepMail[] {
  if (order.paidAt) return [];
  const hadInstructions = attempts.some(({ gateway }) => gateway === BANK_TRANSFER);
  return hadInstructions ? ['do-not-ship'] : ['do-not-ship', 'cancelled', 'expired'];
}

/** Restocks a locked order at once, and leaves the pipeline to void or refund. */
export async function cancel(
  services: OrderServices,
  tx: Db,
  order: Order,
  { actor, remark }: { actor: string; remark: string },
): Promise<void> {
  const attempts = await findAttempts(tx, order.id);
  await releaseReservation(tx, order, { refillCart: actor === THE_BUYER });
  await takeStep(services, tx, order, 'cancel', {
    actor,
    remark,
    changes: { haltReason: null, failures: 0, dueAt: null },
    without: needlessMails(order, attempts),
  });
  for (const attempt of attempts) await giveBack(tx, attempt);
}

/** The buyer thinks again before paying, and gets the lines back in the cart. False once it is paid. */
export function withdrawOrder(services: OrderServices, orderId: number): Promise<boolean> {
  return services.db.transaction(async (tx) => {
    const order = await lockOrder(tx, orderId);
    if (order?.status !== 'awaiting_payment') return order?.status === 'cancelled';
    await cancel(services, tx, order, { actor: THE_BUYER, remark: 'before paying' });
    return true;
  });
}

export function isOverdue({ status, expiresAt }: Order): boolean {
  return status === 'awaiting_payment' && expiresAt <= new Date();
}

/** Its payment pages are left open: closing one could release an authorization that is being honoured at that moment. */
export function expireIfOverdue(services: OrderServices, orderId: number): Promise<void> {
  return services.db.transaction(async (tx) => {
    const order = await lockOrder(tx, orderId);
    if (!order || !isOverdue(order)) return;
    await releaseReservation(tx, order, { refillCart: true });
    const without = needlessMails(order, await findAttempts(tx, orderId));
    await takeStep(services, tx, order, 'expire', { without });
  });
}
