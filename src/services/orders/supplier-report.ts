import { canTake } from '../../domain/orders/transitions.js';
import { failure, success } from '../../platform/result.js';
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
    if (!order || !(canTake('order.stock-confirmed', order) || canTake('order.shipped', order))) {
      return failure('wrong-status', 'This order is not waiting to be confirmed or shipped.');
    }
    await flag(tx, orderId, { code: 'supplier-report', text: `${actor.name} reports: ${problem}` });
    return success('Reported. The owner will see it on the dashboard.');
  });
}
