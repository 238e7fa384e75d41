import type { Db } from '../../db/database.js';
import { type PaymentAttempt, refundable } from '../../domain/payments/attempt.js';
import { updateAttempt } from '../../repositories/payments/attempts.js';
import { hasRefund, insertRefund } from '../../repositories/payments/refunds.js';
import { scheduleOrder } from '../orders/schedule.js';

const KEY = 'give-back';

/**
 * Writes down that the shop will not keep this attempt's money, for the pipeline to void or refund.
 * The decision is final, so a void never races with accepting the same authorization.
 */
export async function giveBack(tx: Db, attempt: PaymentAttempt): Promise<void> {
  if (!attempt.unwantedAt) await updateAttempt(tx, attempt.id, { unwantedAt: tx.clock.now() });
  if (refundable(attempt) > 0 && !(await hasRefund(tx, attempt.id, KEY))) {
    const reason = attempt.accepted ? 'The order was cancelled' : 'The payment could not be used';
    await insertRefund(tx, attempt.id, { key: KEY, amount: refundable(attempt), reason });
  }
  await scheduleOrder(tx, attempt.orderId);
}
