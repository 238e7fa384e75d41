import type { Db } from '../../db/database.js';
import { hasProvider, type PaymentAttempt } from '../../domain/payments/attempt.js';
import { fromNow, MINUTE } from '../../platform/clock.js';
import { updateOrder } from '../../repositories/orders/orders.js';
import { findAttempts, updateAttempt } from '../../repositories/payments/attempts.js';
import { type JobOptions, queueJob } from '../../repositories/system/jobs.js';

/*
 * The due date in the row is what counts, and the sweep finds it within a minute whatever becomes of any job.
 * A job is queued at once only for work that should not wait that long.
 */

export const ADVANCE_ORDER = 'advance-order';
export const CHECK_PAYMENT = 'check-payment';

/** Each provider's jobs take turns, so one that hangs holds a single worker and delays only its own orders. */
function inTurn(attempt: PaymentAttempt | undefined): JobOptions {
  return {
    maxAttempts: 5,
    ...(attempt && hasProvider(attempt) && { queueName: `gateway:${attempt.gateway}` }),
  };
}

export async function queueOrder(db: Db, orderId: number, options: JobOptions): Promise<void> {
  const attempts = (await findAttempts(db, orderId)).filter(hasProvider);
  const attempt = attempts.find(({ accepted }) => accepted) ?? attempts.at(-1);
  await queueJob(db, ADVANCE_ORDER, { orderId }, { ...inTurn(attempt), ...options });
}

export function queueCheck(db: Db, attempt: PaymentAttempt, options: JobOptions): Promise<void> {
  return queueJob(db, CHECK_PAYMENT, { reference: attempt.reference }, { ...inTurn(attempt), ...options });
}

export async function scheduleOrder(tx: Db, orderId: number, pause = 0): Promise<void> {
  await updateOrder(tx, orderId, { dueAt: fromNow(tx.clock, pause) });
  if (pause < MINUTE) await queueOrder(tx, orderId, { delayMs: pause });
}

export async function scheduleCheck(tx: Db, attempt: PaymentAttempt, pause = 0): Promise<void> {
  await updateAttempt(tx, attempt.id, { checkAt: fromNow(tx.clock, pause) });
  if (pause < MINUTE) await queueCheck(tx, attempt, { delayMs: pause });
}

/** After the gateway was `asked`. A webhook that came meanwhile may know better, and keeps its own check. */
export async function scheduleNextCheck(
  tx: Db,
  asked: PaymentAttempt,
  attempt: PaymentAttempt,
  pause: number | null,
): Promise<void> {
  if (attempt.checkAt && attempt.checkAt.getTime() !== asked.checkAt?.getTime()) return;
  if (pause === null) await updateAttempt(tx, attempt.id, { checkAt: null });
  else await scheduleCheck(tx, attempt, pause);
}
