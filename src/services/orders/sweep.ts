import { DAY, fromNow } from '../../domain/orders/timing.js';
import { queueJob } from '../../repositories/jobs.js';
import {
  findAttemptsToCheck,
  findUnflaggedHolds,
  updateAttempt,
} from '../../repositories/orders/attempts.js';
import { findDueOrders } from '../../repositories/orders/leases.js';
import { withAttempt } from '../payments/locking.js';
import { flag } from './problems.js';
import { ADVANCE_ORDER, CHECK_PAYMENT } from './schedule.js';
import type { OrderServices } from './services.js';

const MAX_PER_SWEEP = 1000;
export const HOLD_WARNING = 'The hold on the payment ends soon';

function flagHold(services: OrderServices, reference: string): Promise<void> {
  return withAttempt(services, reference, async (tx, order, { id, status, holdFlagged, holdExpiresAt }) => {
    if (status !== 'authorized' || holdFlagged || !holdExpiresAt) return;
    await updateAttempt(tx, id, { holdFlagged: true });
    const end = services.settings.locale.dateTime(holdExpiresAt);
    await flag(services, tx, order, `${HOLD_WARNING} (${end}). Confirm the stock before then, or cancel.`);
  });
}

/** Finds all that has fallen due: expiries, retries, missing webhooks, and work that a crash cut short. */
export async function sweepOrders(services: OrderServices): Promise<void> {
  const { db } = services;
  for (const { id } of await findDueOrders(db, MAX_PER_SWEEP)) {
    await queueJob(db, ADVANCE_ORDER, { orderId: id }, { jobKey: `order:${id}`, maxAttempts: 5 });
  }
  for (const { reference } of await findAttemptsToCheck(db, MAX_PER_SWEEP)) {
    await queueJob(db, CHECK_PAYMENT, { reference }, { jobKey: `payment:${reference}`, maxAttempts: 5 });
  }
  for (const { reference } of await findUnflaggedHolds(db, fromNow(DAY))) await flagHold(services, reference);
}
