import { isDeepStrictEqual } from 'node:util';
import type { Db } from '../../db/database.js';
import type { Order } from '../../domain/orders/order.js';
import { type Watch, watchPause } from '../../domain/orders/timing.js';
import { PAID_AND_UNSHIPPED } from '../../domain/orders/transitions.js';
import { hasProvider, type PaymentAttempt, refundOperation } from '../../domain/payments/attempt.js';
import type { OwnRefund, Unknown } from '../../integrations/gateways/gateway.js';
import { type Clock, HOUR, timeSince } from '../../platform/clock.js';
import { findAttempt, findPaying, updateAttempt } from '../../repositories/payments/attempts.js';
import { flagOnce, tellingSupplier } from '../orders/problems.js';
import { scheduleCheck, scheduleNextCheck } from '../orders/schedule.js';
import type { OrderServices } from '../orders/services.js';
import { withAttempt } from './locking.js';
import { gatewayNamed, missingGateway } from './methods.js';
import { type Books, booksOf, recordStatement } from './statement.js';

const MAX_READINGS = 3;
const SILENCE_TOLERATED = 6 * HOUR;

/** How long the attempt has been paying for an order that is not shipped yet, if it is. */
export function timeUnshipped(clock: Clock, order: Order, attempt: PaymentAttempt): Watch['unshipped'] {
  const isWaiting = attempt.accepted && hasProvider(attempt) && PAID_AND_UNSHIPPED.includes(order.status);
  return isWaiting ? timeSince(clock, attempt.startedAt) : undefined;
}

function watchOf(clock: Clock, order: Order, attempt: PaymentAttempt, { refunds, disputes }: Books): Watch {
  const since = (moment: Date | null | undefined): number | undefined =>
    moment ? timeSince(clock, moment) : undefined;
  return {
    unshipped: timeUnshipped(clock, order, attempt),
    unread: since(attempt.unreadSince),
    refund: since(refunds.findLast(({ status }) => status !== 'failed')?.requestedAt),
    dispute: since(disputes.findLast(({ status }) => status === 'open')?.reportedAt),
  };
}

function ownRefunds({ refunds }: Books): OwnRefund[] {
  return refunds
    .filter(({ providerId, status }) => providerId === null && status !== 'failed')
    .map((refund) => ({
      ...refundOperation(refund),
      amount: refund.amount,
      settled: refund.status === 'done',
    }));
}

async function noteSilence(
  tx: Db,
  order: Order,
  attempt: PaymentAttempt,
  { reason }: Unknown,
): Promise<PaymentAttempt> {
  const { id, reference, unreadSince } = attempt;
  if (!unreadSince) return updateAttempt(tx, id, { unreadSince: tx.clock.now() });
  if (PAID_AND_UNSHIPPED.includes(order.status) && timeSince(tx.clock, unreadSince) > SILENCE_TOLERATED) {
    const text = `The shop cannot find out whether the payment has been refunded or disputed (${reason}). Look it up before you ship, and test the connection.`;
    await flagOnce(tx, order.id, { code: 'payment-unread', text, reference });
  }
  return attempt;
}

/** Asks the provider for a captured attempt's refunds and disputes, and records them. Gives the failure, if any. */
export async function readBack(
  services: OrderServices,
  reference: string,
  readings = 1,
): Promise<Unknown | undefined> {
  const asked = await findAttempt(services.db, reference);
  if (asked?.status !== 'captured') return undefined;
  const gateway = gatewayNamed(services, asked.gateway);
  if (!gateway || !hasProvider(asked)) {
    if (asked.checkAt) await updateAttempt(services.db, asked.id, { checkAt: null });
    return hasProvider(asked) ? missingGateway(asked.gateway) : undefined;
  }
  const books = await booksOf(services.db, asked);
  const answer = await gateway.readBack(asked, ownRefunds(books));

  const isCurrent = await withAttempt(services, reference, async (tx, order, attempt) => {
    let noted: PaymentAttempt;
    if (answer.status === 'unknown') {
      noted = await noteSilence(tx, order, attempt, answer);
    } else {
      // A refund that the shop made meanwhile would be taken for somebody else's, so the provider is asked again.
      const isUnchanged =
        isDeepStrictEqual(books, await booksOf(tx, attempt)) &&
        isDeepStrictEqual(asked.references, attempt.references);
      if (!isUnchanged) {
        if (readings === MAX_READINGS) await scheduleCheck(tx, attempt);
        return false;
      }
      await tellingSupplier(tx, order.id, () => recordStatement(services, tx, attempt, books, answer));
      noted = await updateAttempt(tx, attempt.id, { unreadSince: null }, answer.references);
    }
    const pause = watchPause(watchOf(tx.clock, order, noted, await booksOf(tx, attempt)));
    await scheduleNextCheck(tx, asked, attempt, pause);
    return true;
  });
  if (isCurrent) return answer.status === 'unknown' ? answer : undefined;
  if (readings < MAX_READINGS) return readBack(services, reference, readings + 1);
  return { status: 'unknown', reason: 'the payment kept changing while it was being read' };
}

/** For the moment before staff act on an order. If the provider is silent, they go by what was last read. */
export async function readBackOrder(services: OrderServices, orderId: number): Promise<void> {
  const paying = await findPaying(services.db, orderId);
  if (paying) await readBack(services, paying.reference);
}
