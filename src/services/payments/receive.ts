import type { Db } from '../../db/database.js';
import type { Order } from '../../domain/orders/order.js';
import { orderSettings } from '../../domain/orders/settings.js';
import { CASH_ON_DELIVERY, type PaymentAttempt, TEST_GATEWAY } from '../../domain/payments/attempt.js';
import type { Payment } from '../../integrations/gateways/gateway.js';
import { record } from '../../repositories/orders/events.js';
import { findOrderLines } from '../../repositories/orders/orders.js';
import { findAttempts, updateAttempt } from '../../repositories/payments/attempts.js';
import { mailAbout } from '../orders/mail.js';
import { flag } from '../orders/problems.js';
import { reserveAgain } from '../orders/reservations.js';
import { scheduleOrder } from '../orders/schedule.js';
import type { OrderServices } from '../orders/services.js';
import { takeStep } from '../orders/steps.js';
import { giveBack } from './give-back.js';

/** Reports come in any order, so one that is behind what the shop already knows is passed over. */
function isNews({ status, accepted }: PaymentAttempt, payment: Payment): boolean {
  if (status === 'captured') return false;
  return payment.status === 'captured' || (status !== 'authorized' && !accepted);
}

/** Why the money cannot pay for the order. When it can, an expired order has taken its stock again. */
async function objection(
  tx: Db,
  order: Order,
  attempt: PaymentAttempt,
  payment: Payment,
): Promise<string | undefined> {
  if (payment.amount !== order.total || payment.currency !== order.currency)
    return 'is not the order’s total';
  if (order.status === 'cancelled') return 'came after the order was cancelled';
  if (order.paidAt) return 'came when the order was already paid';
  if (attempt.unwantedAt || (order.status === 'expired' && !(await reserveAgain(tx, order)))) {
    return 'came after the order had expired and its stock or discount had gone';
  }
  return undefined;
}

async function accept(services: OrderServices, tx: Db, order: Order, attempt: PaymentAttempt): Promise<void> {
  await updateAttempt(tx, attempt.id, { accepted: true });
  const lines = await findOrderLines(tx, order.id);
  const automatic = services.settings.read(orderSettings).autoConfirmStock && lines.every((l) => l.tracked);
  const paid = await takeStep(services, tx, order, 'secure_payment', {
    remark: order.status === 'expired' ? 'it came late, and the stock was still there' : '',
    changes: { paidAt: new Date(), dueAt: null, sample: order.sample || attempt.gateway === TEST_GATEWAY },
    without: automatic ? ['check-stock'] : [],
  });
  if (automatic) {
    await takeStep(services, tx, paid, 'confirm_stock', { remark: 'automatically, from tracked stock' });
    await scheduleOrder(tx, order.id);
  }
  for (const other of await findAttempts(tx, order.id)) if (!other.accepted) await giveBack(tx, other);
}

/** Takes in a gateway's word that money is held or taken. Tells whether that has just paid for the locked order. */
export async function receivePayment(
  services: OrderServices,
  tx: Db,
  order: Order,
  earlier: PaymentAttempt,
  payment: Payment,
  actor?: string,
): Promise<boolean> {
  if (!isNews(earlier, payment)) return false;
  const { id, label } = earlier;
  const taken = payment.status === 'captured';
  const amount = services.settings.locale.money(payment.amount, payment.currency);
  // Voiding could hit somebody else's payment, and a refund would be counted in the wrong currency.
  if (payment.reference !== earlier.reference || (taken && payment.currency !== earlier.currency)) {
    if (!earlier.accepted) await updateAttempt(tx, id, { status: 'closed' });
    const problem = `${label} reports a payment of ${amount} that does not match this order. Look it up there.`;
    await flag(services, tx, order, problem);
    return false;
  }

  const { status, holdExpiresAt, references } = payment;
  const changes = { status, holdExpiresAt, captured: taken ? payment.amount : 0, reason: '' };
  const attempt = await updateAttempt(tx, id, changes, references);
  const verb = taken ? 'received' : attempt.gateway === CASH_ON_DELIVERY ? 'to be collected' : 'authorized';
  await record(tx, order.id, 'payment', `${amount} ${verb}: ${label}`, actor);

  if (attempt.accepted || earlier.status === 'authorized') {
    if (attempt.unwantedAt) await giveBack(tx, attempt);
    else if (payment.amount !== order.total) await flag(services, tx, order, `Only ${amount} was captured.`);
    return false;
  }
  const unusable = await objection(tx, order, attempt, payment);
  if (unusable) {
    await giveBack(tx, attempt);
    await flag(services, tx, order, `A payment of ${amount} ${unusable}, so it is being given back.`);
    if (!taken) await mailAbout(services, tx, order, 'payment-returned', { amount });
    return false;
  }
  await accept(services, tx, order, attempt);
  return true;
}
