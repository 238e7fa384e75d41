import { canTake } from '../../domain/orders/transitions.js';
import { lockOrder } from '../../repositories/orders/orders.js';
import { flag } from './problems.js';
import type { OrderServices } from './services.js';
import type { ActionResult, StaffRequest } from './staff-actions.js';

/** A supplier cannot cancel or refund, so they tell the owner when an order cannot be met. */
export function reportProblem(
  services: OrderServices,
  { orderId, actor, problem }: StaffRequest & { problem: string },
): Promise<ActionResult> {
  return services.db.transaction(async (tx) => {
    const order = await lockOrder(tx, orderId);
    if (!order || !(canTake('confirm_stock', order) || canTake('ship', order))) {
      return { done: false, message: 'This order is not waiting to be confirmed or shipped.' };
    }
    await flag(services, tx, order, `${actor} reports: ${problem}`);
    return { done: true, message: 'The owner has been told.' };
  });
}
