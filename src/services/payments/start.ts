import { setTimeout as sleep } from 'node:timers/promises';
import { THE_BUYER } from '../../domain/events.js';
import type { Order } from '../../domain/orders/order.js';
import { BANK_TRANSFER, isPaidByHand } from '../../domain/payments/attempt.js';
import type { Gateway, Launch } from '../../integrations/gateways/gateway.js';
import { newAttemptReference } from '../../integrations/gateways/references.js';
import type { Clock } from '../../platform/clock.js';
import { fromNow, MINUTE, SECOND, timeSince } from '../../platform/clock.js';
import type { Result } from '../../platform/result.js';
import { failure, success } from '../../platform/result.js';
import { message } from '../../platform/translation.js';
import { recordEvent } from '../../repositories/events/events.js';
import { lockOrder } from '../../repositories/orders/orders.js';
import { findPayLaterOrder } from '../../repositories/orders/unpaid.js';
import {
  findAttempt,
  findAttempts,
  insertAttempt,
  type StoredAttempt,
  updateAttempt,
} from '../../repositories/payments/attempts.js';
import { checkPayLaterCaps } from '../checkout/unpaid-limits.js';
import type { OrderServices } from '../orders/services.js';
import { checkPayment } from './check.js';
import { withAttempt } from './locking.js';
import { gatewaysFor } from './methods.js';

const MAX_ATTEMPTS_PER_ORDER = 20;
/** Authorize.net's page lasts the shortest: a quarter of an hour. */
const PAGE_REUSED_FOR = 10 * MINUTE;
const FIRST_CLICK_AWAITED_FOR = 5 * SECOND;

/** With a launch of `none`, there is no page to visit and the order's own page tells the rest. */
export type PaymentStart = Result<{ launch: Launch; reference?: string }>;

const NOTHING_TO_DO: PaymentStart = success({ launch: { kind: 'none' } });

export function paymentReturnPath(reference: string): string {
  return `/payments/${reference}/return`;
}

function isReusable(clock: Clock, attempt: StoredAttempt): boolean {
  if (attempt.gateway === BANK_TRANSFER && attempt.status === 'pending') return true;
  return attempt.status === 'open' && timeSince(clock, attempt.startedAt) < PAGE_REUSED_FOR;
}

/** Clicks that come together share one attempt, so there is only one page to pay on. */
function openAttempt(
  { db, settings }: OrderServices,
  orderId: number,
  { id: gateway, label }: Gateway,
): Promise<{ attempt: StoredAttempt; isNew: boolean } | PaymentStart> {
  return db.transaction(async (tx) => {
    const order = await lockOrder(tx, orderId);
    if (order?.status !== 'awaiting_payment') return NOTHING_TO_DO;
    const attempts = await findAttempts(tx, orderId);
    const open = attempts.findLast((attempt) => attempt.gateway === gateway && isReusable(tx.clock, attempt));
    if (open) return { attempt: open, isNew: false };
    if (attempts.length >= MAX_ATTEMPTS_PER_ORDER) {
      return failure(
        'too-many-attempts',
        message('Too many payments have been tried for this order. Please contact us.'),
      );
    }
    if (isPaidByHand({ gateway })) {
      const withinCaps = await checkPayLaterCaps(settings, tx, await findPayLaterOrder(tx, orderId));
      if (!withinCaps.ok) return withinCaps;
    }
    const { total: amount, currency } = order;
    const named = { orderId, gateway, label, reference: newAttemptReference() };
    const attempt = await insertAttempt(tx, {
      ...named,
      amount,
      currency,
      checkAt: fromNow(tx.clock, MINUTE),
    });
    await recordEvent(tx, 'order.payment-started', orderId, { label }, THE_BUYER);
    return { attempt, isNew: true };
  });
}

/** A browser shows the answer to the last click, which therefore waits for the page that the first is opening. */
async function awaitLaunch({ db }: OrderServices, attempt: StoredAttempt): Promise<Launch | null> {
  let { launch, status } = attempt;
  while (!launch && status === 'open' && timeSince(db.clock, attempt.startedAt) < FIRST_CLICK_AWAITED_FOR) {
    await sleep(100);
    ({ launch, status } = (await findAttempt(db, attempt.reference)) ?? attempt);
  }
  return launch;
}

async function requestLaunch(
  services: OrderServices,
  order: Order,
  gateway: Gateway,
  attempt: StoredAttempt,
): Promise<Launch | null> {
  const { config, settings } = services;
  const returnUrl = config.baseUrl + paymentReturnPath(attempt.reference);
  const started = await gateway.start(attempt, {
    shopName: settings.shop.name,
    description: settings.locale.t('Order {number}', { number: order.id }),
    email: order.email,
    returnUrl,
    cancelUrl: `${config.baseUrl}/payments/${attempt.reference}/cancel`,
    webhookUrl: `${config.baseUrl}/webhooks/${gateway.id}`,
    expiresAt: order.expiresAt,
  });
  const launch = await withAttempt(services, attempt.reference, async (tx, _order, current) => {
    // The shopper is only ever sent to the page whose references are stored.
    if (current.launch) return current.launch;
    if (started.status === 'started') {
      const opened = { launch: started.launch, status: 'open', checkAt: fromNow(tx.clock, MINUTE) } as const;
      return (await updateAttempt(tx, current.id, opened, started.references)).launch;
    }
    // Nobody has seen a page, so the next click can begin afresh rather than have a failure replayed.
    await updateAttempt(tx, current.id, { status: 'closed', reason: started.reason, checkAt: null });
    await recordEvent(tx, 'order.payment-not-opened', order.id, { reason: started.reason });
    return null;
  });
  return launch ?? null;
}

/** Opens a payment for an unpaid order, and says how the shopper reaches it. */
export async function startPayment(
  services: OrderServices,
  order: Order,
  gatewayId: string,
): Promise<PaymentStart> {
  if (order.status !== 'awaiting_payment') return NOTHING_TO_DO;
  const gateway = gatewaysFor(services, order).find(({ id }) => id === gatewayId);
  if (!gateway) return failure('no-gateway', message('Choose a way to pay.'));
  const opened = await openAttempt(services, order.id, gateway);
  if (!('attempt' in opened)) return opened;

  const { attempt, isNew } = opened;
  const awaited = isNew ? null : await awaitLaunch(services, attempt);
  const launch = awaited ?? (await requestLaunch(services, order, gateway, attempt));
  if (!launch) {
    return failure(
      'gateway-unavailable',
      message('We could not open the payment page, and you have not been charged. Please try again.'),
    );
  }
  if (launch.kind === 'none') await checkPayment(services, attempt.reference);
  return success({ launch, reference: attempt.reference });
}
