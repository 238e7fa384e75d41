import type { Db } from '../../db/database.js';
import type { Actor, EventData } from '../../domain/events.js';
import type { Order } from '../../domain/orders/order.js';
import type { Step } from '../../domain/orders/transitions.js';
import { canTake, TRANSITIONS } from '../../domain/orders/transitions.js';
import { recordEvent } from '../../repositories/events/events.js';
import type { OrderChanges } from '../../repositories/orders/orders.js';
import { NO_ORIGIN, updateOrder } from '../../repositories/orders/orders.js';

/** Moves a locked order along the table of transitions, and records the event that tells of it. */
export async function takeStep<Name extends Step>(
  tx: Db,
  order: Order,
  step: Name,
  data: EventData[Name],
  { actor, changes }: { actor?: Actor; changes?: OrderChanges } = {},
): Promise<Order> {
  if (!canTake(step, order)) throw new Error(`Order ${order.id} cannot go from ${order.status} to ${step}`);
  const status = TRANSITIONS[step].to;
  const hasEnded = status === 'completed' || status === 'cancelled' || status === 'expired';
  const moved = await updateOrder(tx, order.id, { ...changes, ...(hasEnded && NO_ORIGIN), status });
  await recordEvent(tx, step, order.id, data, actor);
  return moved;
}
