import sql from 'sql-template-tag';
import { seeded } from '../../test/support/seeded.js';
import type { Site } from './site.js';

const ORDERS_PER_FAULT = 60;

async function restartPostgres(site: Site, signal: NodeJS.Signals): Promise<void> {
  const startedAt = async () =>
    (await site.db.one<{ at: string }>(sql`SELECT pg_postmaster_start_time()::text AS at`)).at;
  const before = await startedAt();
  await site.signalPostgres(signal);
  while ((await startedAt().catch(() => before)) === before) await site.pause(200);
}

const FAULTS: [string, (site: Site) => Promise<unknown>][] = [
  ['times one process was killed', (site) => site.killAndRestart(0)],
  ['times PostgreSQL was crashed', (site) => restartPostgres(site, 'SIGQUIT')],
  ['times one process was killed', (site) => site.killAndRestart(1)],
  ['times PostgreSQL was restarted', (site) => restartPostgres(site, 'SIGINT')],
  ['times both processes were killed', (site) => Promise.all([0, 1].map(site.killAndRestart))],
];

/** Spreads the faults evenly over the orders, so that each strikes while buyers are at work. */
export async function breakThings(site: Site, orders: number, placed: () => number): Promise<void> {
  const total = Math.max(2, Math.floor(orders / ORDERS_PER_FAULT));
  const faults = Array.from({ length: total }, () => FAULTS).flat();
  for (const [n, [name, strike]] of faults.slice(0, total).entries()) {
    while (placed() < (orders * (n + 1)) / (total + 1)) await site.pause(20);
    await strike(site);
    site.count(name);
    console.log(`${placed()} orders placed, and ${n + 1} of ${total} faults struck.`);
  }
}

/** Has the gateway lose replies, fail calls, and send its webhooks again, late and out of order. */
export function troubleGateway({ stripe, count }: Site, seed: string): () => void {
  const dice = seeded(`${seed} gateway`);
  stripe.faultFor = () => {
    if (!dice.chance(0.08)) return undefined;
    const fault = dice.pick(['lost-reply', 'lost-reply', 'error'] as const);
    count(fault === 'error' ? 'gateway calls failed' : 'gateway replies lost');
    return fault;
  };
  let seen = 0;
  const timer = setInterval(() => {
    for (; seen < stripe.webhooks.length; seen++) {
      const again = stripe.webhooks[Math.max(0, seen - dice.pick([0, 0, 3, 20]))];
      if (!again || dice.chance(0.5)) continue;
      void stripe.deliver(again);
      count('webhooks repeated');
    }
  }, 20);
  return () => clearInterval(timer);
}
