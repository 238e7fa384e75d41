import type { Follower, Happening } from '../events.js';
import type { OrderMail } from './mail.js';
import { ORDER_MAILS } from './mail.js';

/** The messages that an event calls for. */
export function mailsAfter({ name, data }: Happening): OrderMail[] {
  const when = (condition: boolean, mail: OrderMail): OrderMail[] => (condition ? [mail] : []);
  switch (name) {
    case 'order.payment-pending':
      return when(data.awaitsTransfer, 'transfer');
    case 'order.payment-returned':
      return ['payment-returned'];
    case 'order.paid':
      return ['received', ...when(data.needsStockCheck, 'check-stock')];
    case 'order.ready-to-ship':
    case 'order.shipping-resumed':
      return ['ship'];
    case 'order.shipping-stopped':
      return ['wait-to-ship'];
    case 'order.shipped':
      return ['shipped'];
    case 'order.expired':
      return when(data.announced, 'expired');
    case 'order.cancelled':
      return [...when(data.announced, 'cancelled'), ...when(data.wasPaid, 'do-not-ship')];
    case 'order.refunded':
      return ['refunded'];
    case 'order.flagged':
    case 'order.halted':
      return ['problem'];
    default:
      return [];
  }
}

export function followersOf(event: Happening): Follower[] {
  const changesSales =
    event.name === 'order.paid' || (event.name === 'order.cancelled' && event.data.wasPaid);
  const mailers = mailsAfter(event).map((mail): Follower => `${ORDER_MAILS[mail].reader}-mail`);
  return [...new Set(mailers), ...(changesSales ? (['sales-totals'] as const) : [])];
}
