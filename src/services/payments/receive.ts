import type { Db } from '../../db/database.js';
import type { Actor } from '../../domain/events.js';
import type { Order } from '../../domain/orders/order.js';
import { orderSettings } from '../../domain/orders/settings.js';
import { CASH_ON_DELIVERY, type PaymentAttempt, TEST_GATEWAY } from '../../domain/payments/attempt.js';
import type { Payment } from '../../integrations/gateways/gateway.js';
import { recordEvent } from '../../repositories/events/events.js';
import { findOrderLines, NO_ORIGIN } from '../../repositories/orders/orders.js';
import { findAttempts, updateAttempt } from '../../repositories/payments/attempts.js';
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
  if (attempt.unwantedAt) return 'came after the order had expired and its stock or discount had gone';
  if (order.status !== 'expired') return undefined;
  const reserved = await reserveAgain(tx, order);
  return reserved.ok ? undefined : `came after the order had expired and ${reserved.message.text}`;
}

async function accept(services: OrderServices, tx: Db, order: Order, attempt: PaymentAttempt): Promise<void> {
  await updateAttempt(tx, attempt.id, { accepted: true });
  const lines = await findOrderLines(tx, order.id);
  const automatic = services.settings.read(orderSettings).autoConfirmStock && lines.every((l) => l.tracked);
  const changes = {
    paidAt: tx.clock.now(),
    dueAt: null,
    sample: order.sample || attempt.gateway === TEST_GATEWAY,
    // Cash on delivery is still owed, and so still counts towards its buyer's caps.
    ...(attempt.gateway !== CASH_ON_DELIVERY && NO_ORIGIN),
  };
  const data = { late: order.status === 'expired', needsStockCheck: !automatic };
  const paid = await takeStep(tx, order, 'order.paid', data, { changes });
  if (automatic) {
    await takeStep(tx, paid, 'order.stock-confirmed', { automatic });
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
  actor?: Actor,
): Promise<boolean> {
  if (!isNews(earlier, payment)) return false;
  const { id, label, reference } = earlier;
  const taken = payment.status === 'captured';
  const { amount, currency } = payment;
  const money = services.settings.locale.money(amount, currency);
  // Voiding could hit somebody else's payment, and a refund would be counted in the wrong currency.
  if (payment.reference !== earlier.reference || (taken && payment.currency !== earlier.currency)) {
    if (!earlier.accepted) await updateAttempt(tx, id, { status: 'closed' });
    const text = `${label} reports a payment of ${money} that does not match this order. Look it up there.`;
    await flag(tx, order.id, { code: 'payment-mismatched', text, reference });
    return false;
  }

  const { status, holdExpiresAt, references } = payment;
  const changes = { status, holdExpiresAt, captured: taken ? payment.amount : 0, reason: '' };
  const attempt = await updateAttempt(tx, id, changes, references);
  const state = !taken && attempt.gateway === CASH_ON_DELIVERY ? 'to-collect' : status;
  await recordEvent(tx, 'order.payment-reported', order.id, { amount, currency, label, state }, actor);

  if (attempt.accepted || earlier.status === 'authorized') {
    if (attempt.unwantedAt) await giveBack(tx, attempt);
    else if (payment.amount !== order.total)
      await flag(tx, order.id, { code: 'capture-short', text: `Only ${money} was captured.`, reference });
    return false;
  }
  const unusable = await objection(tx, order, attempt, payment);
  if (unusable) {
    await giveBack(tx, attempt);
    const text = `A payment of ${money} ${unusable}, so it is being given back.`;
    await flag(tx, order.id, { code: 'payment-unusable', text, reference });
    if (!taken) await recordEvent(tx, 'order.payment-returned', order.id, { amount, currency });
    return false;
  }
  await accept(services, tx, order, attempt);
  return true;
}
