import { canTake } from '../../domain/orders/transitions.js';
import {
  CASH_ON_DELIVERY,
  isPaidByHand,
  isPayable,
  isToBeSent,
  type PaymentAttempt,
  type Refund,
  refundOperation,
} from '../../domain/payments/attempt.js';
import type { Done, Gateway, Outcome } from '../../integrations/gateways/gateway.js';
import { paymentOf } from '../../integrations/gateways/offline.js';
import type { Clock } from '../../platform/clock.js';
import { DAY, timeSince } from '../../platform/clock.js';
import type { Failure } from '../../platform/result.js';
import { failure } from '../../platform/result.js';
import { recordEvent } from '../../repositories/events/events.js';
import { dropOrderProblems } from '../../repositories/orders/problems.js';
import { findAttempt, updateAttempt } from '../../repositories/payments/attempts.js';
import { findRefunds, settleRefund } from '../../repositories/payments/refunds.js';
import { flag, tellingSupplier } from '../orders/problems.js';
import type { OrderServices } from '../orders/services.js';
import { takeStep } from '../orders/steps.js';
import { checkPayment } from './check.js';
import { withAttempt } from './locking.js';
import { gatewayNamed, missingGateway } from './methods.js';
import { readBack } from './read-back.js';
import { receivePayment } from './receive.js';

/*
 * Each movement is stored first, then asked of the gateway with no transaction open, then recorded.
 * After a crash or a lost reply it is asked again under the same key, which moves nothing twice.
 */

/** Longer than a nightly settlement over a weekend. */
const PENDING_DAYS = 3;

/** Why a movement is not done. The pipeline waits for one that is pending, and retries or halts for the rest. */
export type MovementFailure = Failure<'unanswered' | 'declined' | 'pending' | 'pending-too-long' | 'fault'>;

function notDone(
  clock: Clock,
  what: string,
  { status, reason }: Exclude<Outcome, Done>,
  requestedAt: Date | null,
): MovementFailure {
  if (status === 'unknown') return failure('unanswered', `The ${what} got no answer (${reason})`);
  if (status === 'declined') return failure('declined', `The ${what} is declined (${reason})`);
  return requestedAt && timeSince(clock, requestedAt) > PENDING_DAYS * DAY
    ? failure('pending-too-long', `The ${what} is still pending after ${PENDING_DAYS} days (${reason})`)
    : failure('pending', `The ${what} is pending (${reason})`);
}

async function ask(
  services: OrderServices,
  attempt: PaymentAttempt,
  call: (gateway: Gateway) => Promise<Outcome>,
): Promise<Outcome> {
  const gateway = gatewayNamed(services, attempt.gateway);
  const outcome = gateway ? await call(gateway) : missingGateway(attempt.gateway);
  if ('references' in outcome) {
    await updateAttempt(services.db, attempt.id, { unanswered: false }, outcome.references);
  }
  return outcome;
}

async function requestCapture(services: OrderServices, attempt: PaymentAttempt): Promise<Outcome> {
  const requestedAt = attempt.captureRequestedAt ?? services.db.clock.now();
  await updateAttempt(services.db, attempt.id, { captureRequestedAt: requestedAt });
  const operation = { key: `capture-${requestedAt.getTime()}`, requestedAt };
  const outcome = await ask(services, attempt, (gateway) => gateway.capture(attempt, operation));
  // Nothing moved, and under the same key a provider would only replay its refusal to Retry.
  if (outcome.status === 'declined')
    await updateAttempt(services.db, attempt.id, { captureRequestedAt: null });
  return outcome;
}

/** Cash on delivery has nothing to take yet, and counts as taken when the order is shipped. */
export async function capture(
  services: OrderServices,
  held: PaymentAttempt,
): Promise<MovementFailure | undefined> {
  const takesMoney = held.status === 'authorized' && held.gateway !== CASH_ON_DELIVERY;
  const outcome = takesMoney ? await requestCapture(services, held) : undefined;
  if (outcome && outcome.status !== 'done')
    return notDone(services.db.clock, 'capture', outcome, held.captureRequestedAt);
  await withAttempt(services, held.reference, async (tx, order, attempt) => {
    await dropOrderProblems(tx, order.id, 'authorization-expiring');
    if (takesMoney) await receivePayment(services, tx, order, attempt, paymentOf(attempt, 'captured'));
    // If it was cancelled meanwhile, the money just received is already marked to go back.
    if (!canTake('order.ready-to-ship', order)) return;
    await tellingSupplier(tx, order.id, async () => {
      await takeStep(tx, order, 'order.ready-to-ship', { collect: attempt.gateway === CASH_ON_DELIVERY });
    });
  });
  return undefined;
}

function requestVoid(services: OrderServices, attempt: PaymentAttempt): Promise<Outcome> {
  const operation = { key: 'void', requestedAt: attempt.unwantedAt ?? attempt.startedAt };
  return ask(services, attempt, (gateway) => gateway.void(attempt, operation));
}

export async function voidAuthorization(
  services: OrderServices,
  held: PaymentAttempt,
): Promise<MovementFailure | undefined> {
  const outcome = await requestVoid(services, held);
  if (outcome.status !== 'done') {
    // A capture whose reply was lost may have taken the money, which then needs a refund instead.
    if (outcome.status === 'declined') await checkPayment(services, held.reference);
    const { status } = (await findAttempt(services.db, held.reference)) ?? held;
    return status === 'authorized'
      ? notDone(services.db.clock, 'release of the authorization', outcome, held.unwantedAt)
      : undefined;
  }
  await withAttempt(services, held.reference, async (tx, order, { id, status, label, gateway }) => {
    if (status !== 'authorized') return;
    await updateAttempt(tx, id, { status: 'voided' });
    await dropOrderProblems(tx, order.id, 'authorization-expiring');
    if (gateway !== CASH_ON_DELIVERY)
      await recordEvent(tx, 'order.authorization-voided', order.id, { label });
  });
  return undefined;
}

/** Tried once, since the attempt is still checked afterwards and any money that reaches it goes back. */
export async function closePage(services: OrderServices, unpaid: PaymentAttempt): Promise<undefined> {
  // Money that is already there must be reported, and not only released.
  await checkPayment(services, unpaid.reference);
  const checked = await findAttempt(services.db, unpaid.reference);
  if (!checked || !isPayable(checked)) return;
  await requestVoid(services, checked);
  await withAttempt(services, unpaid.reference, async (tx, _order, attempt) => {
    if (isPayable(attempt)) await updateAttempt(tx, attempt.id, { status: 'closed' });
  });
}

/** Not every provider refuses to refund money that is disputed, so its records are read first. Undefined when they rule the refund out. */
async function requestRefund(
  services: OrderServices,
  { reference, orderId }: PaymentAttempt,
  refund: Refund,
): Promise<Outcome | undefined> {
  const silence = await readBack(services, reference);
  if (silence) return silence;
  const attempt = await findAttempt(services.db, reference);
  const isDue = (await findRefunds(services.db, orderId)).some(
    (each) => each.id === refund.id && isToBeSent(each),
  );
  if (!attempt || !isDue) return undefined;
  return ask(services, attempt, (gateway) => gateway.refund(attempt, refund.amount, refundOperation(refund)));
}

export async function sendRefund(
  services: OrderServices,
  attempt: PaymentAttempt,
  refund: Refund,
): Promise<MovementFailure | undefined> {
  const { id, amount, requestedAt } = refund;
  const money = services.settings.locale.money(amount, attempt.currency);
  const outcome = await requestRefund(services, attempt, refund);
  if (!outcome) return undefined;
  if (outcome.status === 'unknown' || outcome.status === 'pending')
    return notDone(services.db.clock, `refund of ${money}`, outcome, requestedAt);
  await withAttempt(services, attempt.reference, async (tx, order) => {
    if (!(await settleRefund(tx, id, outcome.status === 'done' ? 'done' : 'failed'))) return;
    const { reference, currency, label } = attempt;
    if (outcome.status === 'declined') {
      const text = `Refund ${id}, of ${money}, was declined (${outcome.reason}).`;
      return flag(tx, order.id, { code: 'refund-declined', text, reference });
    }
    const byHand = isPaidByHand(attempt);
    await recordEvent(tx, 'order.refunded', order.id, { amount, currency, label, byHand });
    if (byHand) {
      const text = `Pay ${money} back to the customer yourself (refund ${id}): no gateway is involved.`;
      await flag(tx, order.id, { code: 'refund-by-hand', text, reference });
    }
  });
  return undefined;
}
