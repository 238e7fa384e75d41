import { type HistoryLine, historyLine, unwrittenMailLines } from '../../domain/orders/history.js';
import { findUnfollowedEvents } from '../../repositories/events/backlog.js';
import { findOrderEvents } from '../../repositories/events/events.js';
import { findMailOfOrder } from '../../repositories/mail/outbox.js';
import type { OrderServices } from './services.js';

/** An order's history, oldest first, with each message as it stands now. Mail that is not yet written comes last. */
export async function orderHistory({ db, settings }: OrderServices, orderId: number): Promise<HistoryLine[]> {
  const events = await findOrderEvents(db, orderId);
  const outbox = await findMailOfOrder(db, orderId);
  const unfollowed = await findUnfollowedEvents(db, orderId);
  return [
    ...events.map((event) => historyLine(event, settings.locale.money, outbox)),
    ...unfollowed.flatMap(unwrittenMailLines),
  ];
}
