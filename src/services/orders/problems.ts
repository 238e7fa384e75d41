import type { Db } from '../../db/database.js';
import type { Problem } from '../../domain/orders/order.js';
import type { Failure } from '../../platform/result.js';
import { findOrderEvents, recordEvent } from '../../repositories/events/events.js';
import { updateOrder } from '../../repositories/orders/orders.js';
import { addOrderProblem } from '../../repositories/orders/problems.js';

/** Tells staff of something that does not stop the locked order. It stays there, beside any others, until dealt with. */
export async function flag(tx: Db, orderId: number, problem: Problem): Promise<void> {
  if (await addOrderProblem(tx, orderId, problem)) await recordEvent(tx, 'order.flagged', orderId, problem);
}

/** For what the shop keeps noticing about a payment, so that it does not come back after staff have dealt with it. */
export async function flagOnce(tx: Db, orderId: number, problem: Problem): Promise<void> {
  const wasFlagged = (await findOrderEvents(tx, orderId)).some(
    ({ name, data }) =>
      name === 'order.flagged' && data.code === problem.code && data.reference === problem.reference,
  );
  if (!wasFlagged) await flag(tx, orderId, problem);
}

/** Stops the pipeline where it is, until staff press Retry. */
export async function halt(tx: Db, orderId: number, { code, message: { text } }: Failure): Promise<void> {
  await updateOrder(tx, orderId, { haltReason: text, dueAt: null });
  await recordEvent(tx, 'order.halted', orderId, { code, text });
}
