// npm run bench:mail -- [--messages 1000] [--delay 100]
// Times the built shop sending a backlog to a slow mail server, and an order's receipt in the middle of it.
import { once } from 'node:events';
import { chmod, mkdtemp, rm } from 'node:fs/promises';
import { type AddressInfo, connect, createServer } from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { openShop } from '../src/commands/open-shop.js';
import { loadConfig } from '../src/config.js';
import { useEmbeddedPostgres } from '../src/db/embedded/index.js';
import { queueMail } from '../src/services/mail/queue.js';
import { unsubscribeLink } from '../src/services/mail/unsubscribe.js';
import { startCli } from '../test/support/cli.js';
import { startMailServer } from '../test/support/mail.js';
import { BUYER, openForOrders, placeTestOrder } from '../test/support/orders.js';
import { addProduct } from '../test/support/products.js';
import type { TestShop } from '../test/support/shop.js';

const PATIENCE_MS = 20 * 60_000;

const { values } = parseArgs({
  options: { messages: { type: 'string', default: '1000' }, delay: { type: 'string', default: '100' } },
});
const [messages, delay] = [Number(values.messages), Number(values.delay)];

/** Stands before the mail server, and holds back each of its replies. */
async function startSlowRelay(port: number): Promise<{ url: string; close(): void }> {
  const relay = createServer({ noDelay: true }, (client) => {
    const server = connect({ port, host: '127.0.0.1', noDelay: true });
    client.on('error', () => server.destroy()).pipe(server);
    server.on('error', () => client.destroy());
    server.on('data', (reply) => setTimeout(() => client.write(reply), delay));
    server.on('end', () => setTimeout(() => client.end(), delay));
  }).listen(0, '127.0.0.1');
  await once(relay, 'listening');
  return { url: `smtp://127.0.0.1:${(relay.address() as AddressInfo).port}`, close: () => relay.close() };
}

async function secondsUntil(start: number, isDone: () => boolean): Promise<number> {
  while (!isDone()) {
    if (performance.now() - start > PATIENCE_MS) throw new Error('The mail did not arrive');
    await sleep(10);
  }
  return Number(((performance.now() - start) / 1000).toFixed(1));
}

const folder = await mkdtemp(path.join(os.tmpdir(), 'haberdash-bench-'));
await chmod(folder, 0o755);
const database = await useEmbeddedPostgres({ dataDir: folder });
// Without pipelining, each message waits for four replies in turn.
const smtp = await startMailServer(0, { hidePIPELINING: true });
const relay = await startSlowRelay(Number(new URL(smtp.url).port));
const env = {
  DATABASE_URL: database.url,
  DATA_DIR: folder,
  IMAGES_DIR: folder,
  SMTP_URL: relay.url,
  LOG_LEVEL: 'error',
};
const { services, close } = await openShop(loadConfig(env), database.url);
const server = await startCli([], { cwd: folder, env });
try {
  const shop = { services, db: services.db } as TestShop;
  await openForOrders(shop);
  const hat = await addProduct(shop, { name: 'Hat' });
  await services.db.transaction(
    async (tx) => {
      for (let number = 0; number < messages; number++) {
        const to = `reader-${number}@example.com`;
        const { headers } = unsubscribeLink(services, 'alerts', to);
        await queueMail(services, tx, { to, template: 'test', values: {}, headers });
      }
    },
    { long: true },
  );
  const start = performance.now();
  const readers = (): string[] =>
    smtp.received.flatMap(({ to }) => to).filter((to) => to.startsWith('reader-'));

  await secondsUntil(start, () => readers().length >= messages / 2);
  const placed = performance.now();
  await placeTestOrder(shop, { lines: [hat] });
  const receipt = await secondsUntil(placed, () => smtp.receivedBy(BUYER).length > 0);
  const seconds = await secondsUntil(start, () => new Set(readers()).size === messages);
  console.table([
    {
      messages,
      seconds,
      'messages/s': Number((messages / seconds).toFixed(1)),
      'sent twice': readers().length - messages,
      connections: smtp.connections,
      'order to receipt, s': receipt,
    },
  ]);
  console.log(
    `${os.availableParallelism()} cores, ${os.cpus()[0]?.model}; load average ${os.loadavg()[0]?.toFixed(1)}`,
  );
} finally {
  await server.stop();
  await close();
  relay.close();
  await smtp.stop();
  await database.release();
  await rm(folder, { recursive: true, force: true });
}
