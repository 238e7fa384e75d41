// Places orders on two processes while things break, then checks the books. See docs/operations.md.
import { parseArgs } from 'node:util';
import { buy, type Purchase } from './soak/buyer.js';
import { audit } from './soak/checks.js';
import { startClerk } from './soak/clerk.js';
import { breakThings, troubleGateway } from './soak/faults.js';
import { settle } from './soak/settle.js';
import { type Site, startSite } from './soak/site.js';

const { values } = parseArgs({
  options: {
    orders: { type: 'string', default: '1000' },
    buyers: { type: 'string', default: '6' },
    seed: { type: 'string', default: '1' },
    hurry: { type: 'boolean', default: false },
  },
});
const [orders, buyers] = [Number(values.orders), Number(values.buyers)];
if (![orders, buyers].every((count) => Number.isInteger(count) && count > 0 && count <= 10_000)) {
  console.error('--orders and --buyers must be whole numbers from 1 to 10000.');
  process.exit(2);
}

async function placeOrders(site: Site): Promise<Purchase[]> {
  const purchases: Purchase[] = [];
  let begun = 0;
  let turnedAway = 0;
  async function queueUp(): Promise<void> {
    while (begun - turnedAway < orders && !site.stopping.signal.aborted) {
      if (turnedAway > orders) throw new Error('Most buyers are being turned away');
      const purchase = await buy(site, ++begun, values.seed);
      if (purchase) purchases.push(purchase);
      else turnedAway++;
    }
  }
  const crowd = Array.from({ length: buyers }, queueUp);
  await Promise.all([...crowd, breakThings(site, orders, () => purchases.length)]);
  site.count('buyers told that an item had sold out', turnedAway);
  return purchases;
}

const site = await startSite(orders);
process.once('SIGINT', () => site.stopping.abort(new Error('Interrupted')));
try {
  const stopTrouble = troubleGateway(site, values.seed);
  const clerk = await startClerk(site);
  const purchases = await placeOrders(site);
  console.log(
    `${purchases.length} orders placed after ${Math.round(process.uptime())} s. Letting them finish.`,
  );
  await settle(site, purchases, values);
  await clerk.stop();
  stopTrouble();

  const findings = Object.entries(await audit(site, purchases));
  for (const [what, count] of [...site.counts].sort()) console.log(`${String(count).padStart(7)}  ${what}`);
  for (const [promise, breaches] of findings) {
    console.log(breaches.length === 0 ? `ok      ${promise}` : `FAILED  ${promise}: ${breaches.length}`);
    for (const breach of breaches.slice(0, 5)) console.log(`          ${breach}`);
  }
  console.log(`Took ${Math.round(process.uptime())} s.`);
  process.exitCode = findings.some(([, breaches]) => breaches.length > 0) ? 1 : 0;
} catch (error) {
  console.error(error, ...site.incidents.slice(0, 5));
  process.exitCode = 1;
} finally {
  await site.stop();
}
process.exit();
