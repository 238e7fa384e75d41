import sql from 'sql-template-tag';
import { queueJob } from '../../src/repositories/system/jobs.js';
import { expireLocks, makeJobsDue } from '../../test/support/job-queue.js';
import type { Purchase } from './buyer.js';
import type { Site } from './site.js';

/** Longer than the pauses after four gateway failures in a row, and a sweep. */
const PATIENCE_MS = 5 * 60_000;
const HURRIED_PATIENCE_MS = 45_000;

/** Brings every retry forward, and lets the locks that have missed a renewal run out. */
async function skipPauses({ db }: Site): Promise<void> {
  await expireLocks(db, { olderThanSeconds: 7 });
  await makeJobsDue(db);
  await db.run(sql`UPDATE outbox SET retry_at = NULL WHERE retry_at > now()`);
  await db.run(sql`UPDATE orders SET leased_until = now() WHERE leased_until < now() + interval '23 s'`);
  await db.run(sql`UPDATE orders SET due_at = now() WHERE due_at > now() AND status <> 'awaiting_payment'`);
  await db.run(sql`UPDATE payment_attempts SET check_at = now() WHERE check_at > now()`);
  await queueJob(db, 'sweep-orders', {}, { jobKey: 'hurry' });
}

async function outstanding({ db }: Site): Promise<number> {
  return db.run(sql`
    SELECT FROM orders WHERE status NOT IN ('completed', 'cancelled', 'expired') OR due_at IS NOT NULL
    UNION ALL
    SELECT FROM outbox WHERE status = 'waiting'`);
}

/** Waits until the shop has nothing left to do, or should have. The checks then say what it left undone. */
export async function settle(
  site: Site,
  purchases: Purchase[],
  { hurry }: { hurry: boolean },
): Promise<void> {
  // Nobody waits the hour for which an unpaid order keeps its stock.
  const unpaid = purchases.filter(({ conduct }) => conduct === 'walks away').map(({ email }) => email);
  await site.db.run(sql`
    UPDATE orders SET expires_at = now(), due_at = now()
    WHERE email = ANY (${unpaid}::citext[]) AND status = 'awaiting_payment'`);

  let least = Number.POSITIVE_INFINITY;
  let deadline = least;
  while (least > 0 && Date.now() < deadline) {
    if (hurry) await skipPauses(site);
    await site.pause(1_000);
    const left = await outstanding(site);
    if (left < least) deadline = Date.now() + (hurry ? HURRIED_PATIENCE_MS : PATIENCE_MS);
    least = Math.min(least, left);
  }
}
