import type { Db } from '../../db/database.js';
import type { Order } from '../../domain/orders/order.js';
import { updateOrder } from '../../repositories/orders/orders.js';
import { record } from '../../repositories/orders/trail.js';
import { mailAbout } from './mail.js';
import type { OrderServices } from './services.js';

/** Tells staff of something that does not stop the order. Telling them again changes nothing. */
export async function flag(services: OrderServices, tx: Db, order: Order, problem: string): Promise<void> {
  if (order.attention === problem) return;
  const flagged = await updateOrder(tx, order.id, { attention: problem });
  await record(tx, order.id, 'problem', problem);
  await mailAbout(services, tx, flagged, 'problem', { problem });
}

/** Stops the pipeline where it is, until staff press Retry. */
export async function halt(services: OrderServices, tx: Db, order: Order, problem: string): Promise<void> {
  const halted = await updateOrder(tx, order.id, { haltReason: problem, dueAt: null });
  await record(tx, order.id, 'problem', `Halted: ${problem}`);
  await mailAbout(services, tx, halted, 'problem', { problem, halted: true });
}
