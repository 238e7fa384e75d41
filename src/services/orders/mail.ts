import type { Db } from '../../db/database.js';
import { forBuyer, type Order } from '../../domain/orders/order.js';
import { orderSettings } from '../../domain/orders/settings.js';
import type { StepMail } from '../../domain/orders/transitions.js';
import { offlinePaymentSettings } from '../../domain/payments/settings.js';
import { record } from '../../repositories/orders/events.js';
import { findOrderLines } from '../../repositories/orders/orders.js';
import { listStaff } from '../../repositories/staff/accounts.js';
import { queueMail } from '../mail/queue.js';
import type { OrderServices } from './services.js';

export type OrderMail = StepMail | 'transfer' | 'refunded' | 'payment-returned' | 'problem';
type Reader = 'customer' | 'supplier' | 'owner';

/** Who reads each template in `views/mail/orders/`, and what the audit trail says of it. */
const MAILS: Readonly<Record<OrderMail, [Reader, string]>> = {
  transfer: ['customer', 'how to pay by transfer'],
  received: ['customer', 'order received'],
  shipped: ['customer', 'order shipped'],
  cancelled: ['customer', 'order cancelled'],
  expired: ['customer', 'order expired'],
  refunded: ['customer', 'refund made'],
  'payment-returned': ['customer', 'payment not taken'],
  'check-stock': ['supplier', 'please check the stock'],
  ship: ['supplier', 'please ship'],
  'do-not-ship': ['supplier', 'do not ship'],
  problem: ['owner', 'order needs attention'],
};

async function addressOf(
  { settings }: OrderServices,
  db: Db,
  order: Order,
  reader: Reader,
): Promise<string | undefined> {
  if (reader === 'customer') return order.email;
  const supplier = reader === 'supplier' && settings.read(orderSettings).supplierEmail;
  return supplier || settings.shop.email || (await listStaff(db)).find(({ role }) => role === 'owner')?.email;
}

export async function mailAbout(
  services: OrderServices,
  tx: Db,
  order: Order,
  mail: OrderMail,
  more: object = {},
): Promise<void> {
  const [reader, about] = MAILS[mail];
  const to = await addressOf(services, tx, order, reader);
  if (!to)
    return record(tx, order.id, 'mail', `The ${reader} has no e-mail address, so was not told: ${about}`);
  const values = {
    ...more,
    order: reader === 'customer' ? forBuyer(order) : order,
    lines: await findOrderLines(tx, order.id),
    bankDetails: services.settings.read(offlinePaymentSettings).bankDetails,
  };
  await queueMail(services, tx, { to, template: `orders/${mail}`, values });
  await record(tx, order.id, 'mail', `Mailed the ${reader}: ${about}`);
}
