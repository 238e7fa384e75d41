import type { Db } from '../../db/database.js';
import type { ShopEvent } from '../../domain/events.js';
import { mailsAfter } from '../../domain/orders/consequences.js';
import type { Reader } from '../../domain/orders/mail.js';
import { ORDER_MAILS } from '../../domain/orders/mail.js';
import type { Order } from '../../domain/orders/order.js';
import { forBuyer } from '../../domain/orders/order.js';
import { orderSettings } from '../../domain/orders/settings.js';
import { offlinePaymentSettings } from '../../domain/payments/settings.js';
import type { Locale } from '../../domain/settings/locale.js';
import { recordEvent } from '../../repositories/events/events.js';
import { findOrder, findOrderLines } from '../../repositories/orders/orders.js';
import { listStaff } from '../../repositories/staff/accounts.js';
import { queueMail } from '../mail/queue.js';
import type { OrderServices } from './services.js';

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

/** What a template reads about the event, beside the order and its lines. */
function valuesOf({ name, data }: ShopEvent, { money }: Locale): object {
  switch (name) {
    case 'order.ready-to-ship':
      return { collect: data.collect };
    case 'order.payment-returned':
      return { amount: money(data.amount, data.currency) };
    case 'order.refunded':
      return { amount: money(data.amount, data.currency), byHand: data.byHand };
    case 'order.flagged':
      return { problem: data.text };
    case 'order.halted':
      return { problem: data.text, halted: true };
    default:
      return {};
  }
}

/** Writes the messages that an order's event calls for to one of its readers. */
export async function mailAboutEvent(
  services: OrderServices,
  tx: Db,
  event: ShopEvent,
  reader: Reader,
): Promise<void> {
  const { settings } = services;
  const order = await findOrder(tx, event.subjectId);
  if (!order) return;
  const to = await addressOf(services, tx, order, reader);
  const values = {
    ...valuesOf(event, settings.locale),
    order: reader === 'customer' ? forBuyer(order) : order,
    lines: await findOrderLines(tx, order.id),
    bankDetails: settings.read(offlinePaymentSettings).bankDetails,
  };
  for (const mail of mailsAfter(event).filter((each) => ORDER_MAILS[each].reader === reader)) {
    const mailId = to ? await queueMail(services, tx, { to, template: `orders/${mail}`, values }) : null;
    await recordEvent(tx, 'order.mailed', order.id, { mail, mailId });
  }
}
