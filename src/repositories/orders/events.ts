import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import { THE_SHOP } from '../../domain/orders/order.js';

export interface OrderEvent {
  happenedAt: Date;
  actor: string;
  kind: 'step' | 'payment' | 'mail' | 'problem' | 'comment';
  detail: string;
}

export async function record(
  tx: Db,
  orderId: number,
  kind: OrderEvent['kind'],
  detail: string,
  actor = THE_SHOP,
): Promise<void> {
  await tx.run(sql`
    INSERT INTO order_events (order_id, actor, kind, detail) VALUES (${orderId}, ${actor}, ${kind}, ${detail})`);
}

/** Oldest first. It is for staff: it may name a gift's tracking number, or a gateway's reasons. */
export function findTrail(db: Db, orderId: number): Promise<OrderEvent[]> {
  return db.rows(sql`
    SELECT happened_at, actor, kind, detail FROM order_events WHERE order_id = ${orderId} ORDER BY id`);
}
