import type { Db } from '../../db/database.js';
import type { Order } from '../../domain/orders/order.js';
import { orderSettings } from '../../domain/orders/settings.js';
import { checkPause, watchPause } from '../../domain/orders/timing.js';
import {
  BANK_TRANSFER,
  isPayable,
  type PaymentAttempt,
  TEST_GATEWAY,
} from '../../domain/payments/attempt.js';
import type { Confirmation, Pending } from '../../integrations/gateways/gateway.js';
import type { Clock } from '../../platform/clock.js';
import { DAY, fromNow, HOUR, SECOND, timeSince } from '../../platform/clock.js';
import { recordEvent } from '../../repositories/events/events.js';
import { updateOrder } from '../../repositories/orders/orders.js';
import { findAttempt, updateAttempt } from '../../repositories/payments/attempts.js';
import { flagOnce } from '../orders/problems.js';
import { scheduleNextCheck } from '../orders/schedule.js';
import type { OrderServices } from '../orders/services.js';
import { withAttempt } from './locking.js';
import { gatewayNamed, missingGateway } from './methods.js';
import { readBack, timeUnshipped } from './read-back.js';
import { receivePayment } from './receive.js';

interface Prompt {
  /** The shopper has just finished on the provider's page. */
  shopperReturned: boolean;
}

/** A transfer or a fraud review takes days, so the order keeps its stock for longer. */
async function notePending(
  services: OrderServices,
  tx: Db,
  order: Order,
  attempt: PaymentAttempt,
  { reason, references }: Pending,
): Promise<void> {
  await updateAttempt(tx, attempt.id, { status: 'pending', reason }, references);
  if (attempt.status === 'pending') return;
  const isUnpaid = order.status === 'awaiting_payment';
  const expiresAt = new Date(
    order.placedAt.getTime() + services.settings.read(orderSettings).transferDays * DAY,
  );
  if (isUnpaid && expiresAt > order.expiresAt) await updateOrder(tx, order.id, { expiresAt });
  const awaitsTransfer = isUnpaid && attempt.gateway === BANK_TRANSFER;
  await recordEvent(tx, 'order.payment-pending', order.id, { reason, awaitsTransfer });
}

async function noteAnswer(
  services: OrderServices,
  tx: Db,
  order: Order,
  attempt: PaymentAttempt,
  answer: Confirmation,
): Promise<void> {
  if (answer.status === 'authorized' || answer.status === 'captured') {
    await receivePayment(services, tx, order, attempt, answer);
  } else if (answer.status === 'closed' && attempt.status === 'authorized' && !attempt.unwantedAt) {
    const text = 'The authorization of the payment has lapsed or been released at the gateway.';
    await flagOnce(tx, order.id, { code: 'authorization-lapsed', text, reference: attempt.reference });
  } else if (answer.status === 'unknown') {
    // Keys that no longer work would otherwise lose every sale without a word.
    if (attempt.unanswered && !attempt.accepted && timeSince(tx.clock, attempt.startedAt) > HOUR) {
      const text = `${attempt.label} does not say what became of payment ${attempt.reference}. The customer may have paid: look it up there, and test the connection.`;
      await flagOnce(tx, order.id, { code: 'payment-unanswered', text, reference: attempt.reference });
    }
  } else if (!isPayable(attempt)) {
    // A first card's failure may be reported after a second card succeeded.
  } else if (answer.status === 'pending') {
    await notePending(services, tx, order, attempt, answer);
  } else if (answer.status === 'declined' && (attempt.status !== 'declined' || 'sendBack' in answer)) {
    const references = 'references' in answer ? answer.references : {};
    await updateAttempt(tx, attempt.id, { status: 'declined', reason: answer.reason }, references);
    await recordEvent(tx, 'order.payment-declined', order.id, { reason: answer.reason });
  } else if (answer.status === 'closed') {
    await updateAttempt(tx, attempt.id, { status: 'closed' });
  }
}

function nextPause(clock: Clock, attempt: PaymentAttempt, { status }: Confirmation): number | null {
  const settled = ['authorized', 'captured', 'closed'].includes(status) || attempt.gateway === BANK_TRANSFER;
  if (settled || attempt.status === 'captured') return null;
  const age = timeSince(clock, attempt.startedAt);
  return checkPause(age, status === 'pending' || status === 'unknown' ? status : 'unpaid');
}

/** A card that was declined is tried again only when the shopper comes back, or that try got no answer. */
function mayAuthorize(
  { unwantedAt, status, unanswered }: PaymentAttempt,
  { shopperReturned }: Prompt,
): boolean {
  return !unwantedAt && (status !== 'declined' || shopperReturned || unanswered);
}

async function standingOf(
  services: OrderServices,
  attempt: PaymentAttempt,
  prompt: Prompt,
): Promise<Confirmation> {
  const gateway = gatewayNamed(services, attempt.gateway);
  if (gateway) return gateway.confirm(attempt, { lookOnly: !mayAuthorize(attempt, prompt) });
  // The test gateway's pages went with the demo, and never held money.
  return attempt.gateway === TEST_GATEWAY ? { status: 'closed' } : missingGateway(attempt.gateway);
}

/**
 * Asks the gateway where an attempt stands, and acts on that alone. The browser's return, a webhook and
 * the sweep all lead here, in any order and any number of times.
 */
export async function checkPayment(
  services: OrderServices,
  reference: string,
  prompt: Prompt = { shopperReturned: false },
): Promise<Confirmation | undefined> {
  const asked = await findAttempt(services.db, reference);
  if (!asked) return undefined;
  if (asked.status === 'captured') return readBack(services, reference);
  const answer = await standingOf(services, asked, prompt);
  await withAttempt(services, reference, async (tx, order, attempt) => {
    await updateAttempt(tx, attempt.id, { unanswered: answer.status === 'unknown' });
    await noteAnswer(services, tx, order, attempt, answer);
    const watch = { unshipped: timeUnshipped(tx.clock, order, attempt) };
    await scheduleNextCheck(tx, asked, attempt, nextPause(tx.clock, attempt, answer) ?? watchPause(watch));
  });
  // Money that was taken in the provider's dashboard may since have been refunded there too.
  if (answer.status === 'captured') await readBack(services, reference);
  return answer;
}

/** Of several jobs for one attempt, only the first asks, so repeats cannot multiply the checks that follow. */
export async function checkPaymentIfDue(services: OrderServices, reference: string): Promise<void> {
  const { checkAt } = (await findAttempt(services.db, reference)) ?? {};
  if (checkAt && checkAt <= fromNow(services.db.clock, SECOND)) await checkPayment(services, reference);
}
