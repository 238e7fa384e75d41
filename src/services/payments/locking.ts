import type { Db } from '../../db/database.js';
import type { Order } from '../../domain/orders/order.js';
import { lockOrder } from '../../repositories/orders/orders.js';
import { findAttempt, type StoredAttempt } from '../../repositories/payments/attempts.js';
import type { OrderServices } from '../orders/services.js';

/** Runs `work` on the attempt as it stands under its order's lock. No gateway may be called inside. */
export function withAttempt<Result>(
  { db }: Pick<OrderServices, 'db'>,
  reference: string,
  work: (tx: Db, order: Order, attempt: StoredAttempt) => Promise<Result>,
): Promise<Result | undefined> {
  return db.transaction(async (tx) => {
    const unlocked = await findAttempt(tx, reference);
    const order = unlocked && (await lockOrder(tx, unlocked.orderId));
    const attempt = order && (await findAttempt(tx, reference));
    return order && attempt ? work(tx, order, attempt) : undefined;
  });
}
