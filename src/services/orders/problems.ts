import { createHash } from 'node:crypto';
import type { Db } from '../../db/database.js';
import { isShippingStopped, type Order, type Problem } from '../../domain/orders/order.js';
import type { Failure } from '../../platform/result.js';
import { findOrderEvents, recordEvent } from '../../repositories/events/events.js';
import { findOrder, updateOrder } from '../../repositories/orders/orders.js';
import { addOrderProblem } from '../../repositories/orders/problems.js';

/** Tells staff of something about the locked order. It stays there, beside any others, until dealt with. */
export async function flag(tx: Db, orderId: number, problem: Problem): Promise<void> {
  if (await addOrderProblem(tx, orderId, problem)) await recordEvent(tx, 'order.flagged', orderId, problem);
}

/** Does `work`, and tells the supplier if that stops or frees an order which they have been asked to ship. */
export async function tellingSupplier(tx: Db, orderId: number, work: () => Promise<void>): Promise<void> {
  const isStopped = async (): Promise<boolean> => {
    const order = await findOrder(tx, orderId);
    return order?.status === 'awaiting_shipment' && isShippingStopped(order);
  };
  const before = await isStopped();
  await work();
  if (before === (await isStopped())) return;
  await recordEvent(tx, before ? 'order.shipping-resumed' : 'order.shipping-stopped', orderId, {});
}

/** For what the shop keeps noticing about a payment, so that it does not come back after staff have dealt with it. */
export async function flagOnce(tx: Db, orderId: number, problem: Problem): Promise<void> {
  const wasFlagged = (await findOrderEvents(tx, orderId)).some(
    ({ name, data }) =>
      name === 'order.flagged' && data.code === problem.code && data.reference === problem.reference,
  );
  if (!wasFlagged) await flag(tx, orderId, problem);
}

/** Changes whenever the order's problems do. */
export function problemsMark({ attention }: Order): string {
  return createHash('sha256')
    .update(attention ?? '')
    .digest('base64url');
}

/** Stops the pipeline where it is, until staff press Retry. */
export async function halt(tx: Db, orderId: number, { code, message: { text } }: Failure): Promise<void> {
  await updateOrder(tx, orderId, { haltReason: text, dueAt: null });
  await recordEvent(tx, 'order.halted', orderId, { code, text });
}
