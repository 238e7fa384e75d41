import { readFile, rm } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { openShop } from '../../src/commands/open-shop.js';
import { loadConfig } from '../../src/config.js';
import { useEmbeddedPostgres } from '../../src/db/embedded/index.js';
import { StripeStandIn } from '../../test/stand-ins/stripe.js';
import { freePort, startCli } from '../../test/support/cli.js';
import { startMailServer } from '../../test/support/mail.js';
import { makeScratchFolder } from '../../test/support/scratch-folder.js';
import { startBalancer } from './balancer.js';
import { stockShop } from './stock.js';

const BOUND_MS_PER_ORDER = 3_000;
const BOUND_MS = 10 * 60_000;

/** Two processes of the built shop behind a balancer, with a database, a gateway and a mail server of their own. */
export async function startSite(orders: number) {
  const stopping = new AbortController();
  setTimeout(() => stopping.abort(new Error('Out of time')), BOUND_MS + orders * BOUND_MS_PER_ORDER).unref();
  const counts = new Map<string, number>();
  const count = (what: string, more = 1) => void counts.set(what, (counts.get(what) ?? 0) + more);
  /** What must never happen, whatever is broken on purpose. */
  const incidents: string[] = [];

  const cwd = await makeScratchFolder();
  const postgres = await useEmbeddedPostgres({ dataDir: cwd });
  const smtp = await startMailServer();
  const stripe = await new StripeStandIn().listen();
  const ports = [await freePort(), await freePort()];
  const balancer = await startBalancer(ports, (status) => {
    count(status < 500 ? 'requests served' : `requests answered ${status}`);
    if (status === 500) incidents.push('A request was answered 500');
  });
  stripe.webhookUrl = `${balancer.url}/webhooks/stripe`;
  const env = {
    ...stripe.environment,
    DATABASE_URL: postgres.url,
    SMTP_URL: smtp.url,
    BASE_URL: balancer.url,
    PASSWORD_COST: '4',
    LOG_LEVEL: 'error',
  };
  const books = await openShop(loadConfig({ ...env, LOG_LEVEL: 'silent' }), postgres.url);
  const catalog = await stockShop(books.services, orders);

  const killed = new WeakSet<object>();
  async function startProcess(port: number | undefined) {
    const shop = await startCli([], { cwd, env: { ...env, PORT: String(port) } });
    void shop.ended.then(({ stdout, stderr }) => {
      for (const [line] of stdout.matchAll(/^\{"level":"error".*/gm)) console.error(line);
      if (!killed.has(shop)) incidents.push(`A process ended by itself: ${stderr}`);
    });
    return shop;
  }
  const processes = await Promise.all(ports.map(startProcess));
  async function kill(index: number) {
    const shop = processes[index];
    if (shop) killed.add(shop);
    await shop?.stop('SIGKILL');
  }

  return {
    url: balancer.url,
    db: books.services.db,
    ...{ smtp, stripe, catalog, stopping, counts, count, incidents },
    /** Throws once the run is over, which ends every loop that waits with it. */
    pause: (ms: number) => sleep(ms, undefined, { signal: stopping.signal }),
    async killAndRestart(index: number) {
      await kill(index);
      processes[index] = await startProcess(ports[index]);
    },
    /** The launcher starts it again by itself. */
    async signalPostgres(signal: NodeJS.Signals) {
      const record = await readFile(path.join(postgres.clusterDir, 'postmaster.pid'), 'utf8');
      process.kill(Number.parseInt(record, 10), signal);
    },
    async stop() {
      stopping.abort();
      await Promise.all(ports.map((_, index) => kill(index)));
      balancer.close();
      await Promise.all([books.close(), smtp.stop(), stripe.close()]);
      await postgres.release();
      await rm(cwd, { recursive: true, force: true });
    },
  };
}

export type Site = Awaited<ReturnType<typeof startSite>>;
