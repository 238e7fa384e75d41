import type { Db } from '../../db/database.js';
import type { ShopEvent } from '../../domain/events.js';
import { mailsAfter } from '../../domain/orders/consequences.js';
import type { Reader } from '../../domain/orders/mail.js';
import { ORDER_MAILS, whyOutdated } from '../../domain/orders/mail.js';
import type { Order } from '../../domain/orders/order.js';
import { forBuyer } from '../../domain/orders/order.js';
import { offlinePaymentSettings } from '../../domain/payments/settings.js';
import type { Locale } from '../../domain/settings/locale.js';
import { findUnfollowedEvents } from '../../repositories/events/backlog.js';
import { recordEvent } from '../../repositories/events/events.js';
import { findMailOfOrder } from '../../repositories/mail/outbox.js';
import { markDropped } from '../../repositories/mail/queue.js';
import { findOrder, findOrderLines } from '../../repositories/orders/orders.js';
import { queueMail } from '../mail/queue.js';
import { mailOutlook } from '../mail/trouble.js';
import { staffAddress } from '../staff/addresses.js';
import type { OrderServices } from './services.js';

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

/** Each message is checked again in its turn. Doing so now keeps the outbox true while the mail server is down. */
async function dropOutdatedMail(tx: Db, order: Order): Promise<void> {
  for (const { id, template, status } of await findMailOfOrder(tx, order.id)) {
    const reason = status === 'waiting' && whyOutdated(template, order);
    if (reason) await markDropped(tx, id, reason);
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
  await dropOutdatedMail(tx, order);
  const to = reader === 'customer' ? order.email : await staffAddress(tx, reader);
  const topic = { orderId: order.id, thread: `order ${order.id} ${reader}` };
  const values = {
    ...valuesOf(event, settings.locale),
    order: reader === 'customer' ? forBuyer(order) : order,
    lines: await findOrderLines(tx, order.id),
    bankDetails: settings.read(offlinePaymentSettings).bankDetails,
  };
  for (const mail of mailsAfter(event).filter((each) => ORDER_MAILS[each].reader === reader)) {
    const mailId = to
      ? await queueMail(services, tx, { to, template: `orders/${mail}`, values, ...topic })
      : null;
    await recordEvent(tx, 'order.mailed', order.id, { mail, mailId });
  }
}

/** What the buyer's page may say of the receipt. With `none`, no mail is on its way or known to have gone. */
export type ReceiptState = 'sent' | 'sending' | 'delayed' | 'refused' | 'none';

export async function receiptState(services: OrderServices, order: Order): Promise<ReceiptState> {
  const { db } = services;
  if (!order.paidAt) return 'none';
  // Asked first, so that a receipt which is written between the two queries is found by one of them.
  const unwritten = await findUnfollowedEvents(db, order.id);
  const pending = unwritten.find(
    ({ name, follower }) => name === 'order.paid' && follower === 'customer-mail',
  );
  const receipt = (await findMailOfOrder(db, order.id)).findLast(
    ({ template }) => template === 'orders/received',
  );
  if (receipt?.status === 'sent' || receipt?.status === 'refused') return receipt.status;
  if (receipt ? receipt.status !== 'waiting' : !pending) return 'none';
  const outlook = await mailOutlook(services);
  if (outlook === 'no-server') return 'none';
  return outlook === 'delayed' || receipt?.lastError || pending?.failure ? 'delayed' : 'sending';
}
