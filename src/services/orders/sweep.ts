import { UNSHIPPED_HORIZON } from '../../domain/orders/timing.js';
import { DAY, fromNow } from '../../platform/clock.js';
import { findDueOrders } from '../../repositories/orders/leases.js';
import {
  findAttemptsToCheck,
  findExpiringAuthorizations,
  resumeChecks,
  updateAttempt,
} from '../../repositories/payments/attempts.js';
import { withAttempt } from '../payments/locking.js';
import { flag } from './problems.js';
import { queueCheck, queueOrder } from './schedule.js';
import type { OrderServices } from './services.js';

const MAX_PER_SWEEP = 1000;
/** Watching money that has arrived waits behind the gateway's captures, refunds and new payments. */
const WATCHING_PRIORITY = 5;

function flagExpiringAuthorization(services: OrderServices, reference: string): Promise<void> {
  return withAttempt(services, reference, async (tx, order, { id, status, holdFlagged, holdExpiresAt }) => {
    if (status !== 'authorized' || holdFlagged || !holdExpiresAt) return;
    await updateAttempt(tx, id, { holdFlagged: true });
    const end = services.settings.locale.dateTime(holdExpiresAt);
    const text = `The authorization of the payment ends soon (${end}). Confirm the stock before then, or cancel.`;
    await flag(tx, order.id, { code: 'authorization-expiring', text, reference });
  });
}

/** Finds all that has fallen due: expiries, retries, missing webhooks, and work that a crash cut short. */
export async function sweepOrders(services: OrderServices): Promise<void> {
  const { db } = services;
  for (const { id } of await findDueOrders(db, MAX_PER_SWEEP))
    await queueOrder(db, id, { jobKey: `order:${id}` });
  const providers = services.gateways.gateways.map(({ id }) => id);
  if (providers.length > 0) await resumeChecks(db, providers, fromNow(db.clock, -UNSHIPPED_HORIZON));
  for (const attempt of await findAttemptsToCheck(db, MAX_PER_SWEEP)) {
    const priority = attempt.accepted ? WATCHING_PRIORITY : 0;
    await queueCheck(db, attempt, { jobKey: `payment:${attempt.reference}`, priority });
  }
  for (const { reference } of await findExpiringAuthorizations(db, fromNow(db.clock, DAY)))
    await flagExpiringAuthorization(services, reference);
}
