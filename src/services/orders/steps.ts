import type { Db } from '../../db/database.js';
import type { Order } from '../../domain/orders/order.js';
import { canTake, type Step, type StepMail, TRANSITIONS } from '../../domain/orders/transitions.js';
import { record } from '../../repositories/orders/events.js';
import { NO_ORIGIN, type OrderChanges, updateOrder } from '../../repositories/orders/orders.js';
import { mailAbout } from './mail.js';
import type { OrderServices } from './services.js';

export interface StepDetails {
  actor?: string;
  /** Added to the audit trail's line. */
  remark?: string;
  changes?: OrderChanges;
  /** Those of the step's mails that do not apply this time. */
  without?: readonly StepMail[];
  /** More for the mails' templates. */
  values?: object;
}

/** Moves a locked order along the table of transitions. Its record and its mails commit with it. */
export async function takeStep(
  services: OrderServices,
  tx: Db,
  order: Order,
  step: Step,
  { actor, remark, changes, without = [], values }: StepDetails = {},
): Promise<Order> {
  if (!canTake(step, order)) throw new Error(`Order ${order.id} cannot ${step} from ${order.status}`);
  const { to, says, mails } = TRANSITIONS[step];
  const moved = await updateOrder(tx, order.id, { ...changes, ...NO_ORIGIN, status: to });
  await record(tx, order.id, 'step', remark ? `${says}: ${remark}` : says, actor);
  for (const mail of mails) if (!without.includes(mail)) await mailAbout(services, tx, moved, mail, values);
  return moved;
}
