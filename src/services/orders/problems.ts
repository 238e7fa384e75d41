import type { Db } from '../../db/database.js';
import type { Order } from '../../domain/orders/order.js';
import { findTrail, record } from '../../repositories/orders/events.js';
import { updateOrder } from '../../repositories/orders/orders.js';
import { mailAbout } from './mail.js';
import type { OrderServices } from './services.js';

const HOLD_WARNING = 'The hold on the payment ends soon';

function problemsOf({ attention }: Order): string[] {
  return attention?.split('\n') ?? [];
}

/** Tells staff of something that does not stop the order. It stays there, beside any others, until dealt with. */
export async function flag(services: OrderServices, tx: Db, order: Order, problem: string): Promise<void> {
  const earlier = problemsOf(order);
  if (earlier.includes(problem)) return;
  const flagged = await updateOrder(tx, order.id, { attention: [...earlier, problem].join('\n') });
  await record(tx, order.id, 'problem', problem);
  await mailAbout(services, tx, flagged, 'problem', { problem });
}

/** For what the shop keeps noticing, so that it does not come back after staff have dealt with it. */
export async function flagOnce(
  services: OrderServices,
  tx: Db,
  order: Order,
  problem: string,
): Promise<void> {
  const trail = await findTrail(tx, order.id);
  if (!trail.some(({ detail }) => detail === problem)) await flag(services, tx, order, problem);
}

export function warnOfHold(services: OrderServices, tx: Db, order: Order, endsAt: Date): Promise<void> {
  const end = services.settings.locale.dateTime(endsAt);
  return flag(services, tx, order, `${HOLD_WARNING} (${end}). Confirm the stock before then, or cancel.`);
}

export async function dropHoldWarning(tx: Db, order: Order): Promise<void> {
  if (!order.attention?.includes(HOLD_WARNING)) return;
  const others = problemsOf(order).filter((problem) => !problem.startsWith(HOLD_WARNING));
  await updateOrder(tx, order.id, { attention: others.join('\n') || null });
}

/** Stops the pipeline where it is, until staff press Retry. */
export async function halt(services: OrderServices, tx: Db, order: Order, problem: string): Promise<void> {
  const halted = await updateOrder(tx, order.id, { haltReason: problem, dueAt: null });
  await record(tx, order.id, 'problem', `Halted: ${problem}`);
  await mailAbout(services, tx, halted, 'problem', { problem, halted: true });
}
