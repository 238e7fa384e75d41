import type { Db } from '../../db/database.js';
import { type PaymentAttempt, type Refund, refundable } from '../../domain/payments/attempt.js';
import { updateAttempt } from '../../repositories/payments/attempts.js';
import { hasRefund, insertRefund } from '../../repositories/payments/refunds.js';
import { scheduleOrder } from '../orders/schedule.js';

const KEY = 'give-back';

/**
 * Writes down that the shop will not keep this attempt's money, for the pipeline to void or refund.
 * The decision is final, so a void never races with accepting the same authorization.
 */
export async function giveBack(tx: Db, attempt: PaymentAttempt, key = KEY): Promise<void> {
  if (!attempt.unwantedAt) await updateAttempt(tx, attempt.id, { unwantedAt: tx.clock.now() });
  if (refundable(attempt) > 0 && !(await hasRefund(tx, attempt.id, key))) {
    const reason = attempt.accepted ? 'The order was cancelled' : 'The payment could not be used';
    await insertRefund(tx, attempt.id, { key, amount: refundable(attempt), reason });
  }
  await scheduleOrder(tx, attempt.orderId);
}

/** If a refund that was `withdrawn` was meant to give everything back, what is left of the money still goes. */
export async function giveBackRest(tx: Db, attempt: PaymentAttempt, withdrawn: Refund): Promise<void> {
  if (attempt.unwantedAt && withdrawn.key.startsWith(KEY))
    await giveBack(tx, attempt, `${KEY}-${withdrawn.id}`);
}
