import type { Db } from '../../db/database.js';
import type { PaymentAttempt } from '../../domain/orders/payment.js';
import { fromNow, MINUTE } from '../../domain/orders/timing.js';
import { queueJob } from '../../repositories/jobs.js';
import { updateAttempt } from '../../repositories/orders/attempts.js';
import { updateOrder } from '../../repositories/orders/orders.js';

export const ADVANCE_ORDER = 'advance-order';
export const CHECK_PAYMENT = 'check-payment';

/**
 * The due date in the row is what counts, and a sweep finds it within a minute whatever becomes of any job.
 * A job of its own is only for work that should not wait that long.
 */
async function queueIfSoon(tx: Db, task: string, payload: object, pause: number): Promise<void> {
  if (pause >= MINUTE) return;
  await queueJob(tx, task, payload, { maxAttempts: 5, ...(pause > 0 && { runAt: fromNow(pause) }) });
}

export async function scheduleOrder(tx: Db, orderId: number, pause = 0): Promise<void> {
  await updateOrder(tx, orderId, { dueAt: fromNow(pause) });
  await queueIfSoon(tx, ADVANCE_ORDER, { orderId }, pause);
}

export async function scheduleCheck(tx: Db, { id, reference }: PaymentAttempt, pause = 0): Promise<void> {
  await updateAttempt(tx, id, { checkAt: fromNow(pause) });
  await queueIfSoon(tx, CHECK_PAYMENT, { reference }, pause);
}
