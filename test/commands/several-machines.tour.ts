import { rm } from 'node:fs/promises';
import { Agent } from 'node:https';
import { Logger, runMigrations } from 'graphile-worker';
import sql from 'sql-template-tag';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { settingsWarnings } from '../../src/commands/warnings.js';
import { loadConfig } from '../../src/config.js';
import { shopSettings } from '../../src/domain/settings/shop.js';
import { saveSettings } from '../../src/repositories/settings/settings.js';
import { freePort, startCli } from '../support/cli.js';
import { addCustomer, signedInCustomer, signIn } from '../support/customers.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { onJobChange, scheduleSinceTwoDaysAgo } from '../support/job-queue.js';
import { describeWithNginx, startNginx } from '../support/nginx.js';
import { addProduct } from '../support/products.js';
import { makeScratchFolder } from '../support/scratch-folder.js';
import { startShop, type TestShop } from '../support/shop.js';
import type { Page } from '../support/visitor.js';

type Nginx = Awaited<ReturnType<typeof startNginx>>;

const DAILY_TASK = 'forget-webhook-events';

/** nginx takes the processes in turn, so two requests in a row reach both. */
async function onBoth(request: () => Promise<Page>) {
  return [await request(), await request()];
}

async function cookiesSet(nginx: Nginx, product: string) {
  const { agent } = nginx.visitor();
  const responses = [await agent.get('/account/sign-in'), await agent.post(`/cart/add/${product}`)];
  return responses.flatMap((response) => response.get('Set-Cookie') ?? []);
}

/** The status of a post from the shop's own origin, and from another. */
function postsByOrigin(nginx: Nginx, product: string) {
  const post = (Origin: string) => nginx.visitor().post(`/cart/add/${product}`, {}, { Origin });
  return Promise.all([nginx.url, 'https://other.example'].map(async (origin) => (await post(origin)).status));
}

/** Leaves a daily task overdue for both processes to find, and notes each job that completes. */
async function missADay({ db, url }: TestDatabase) {
  await runMigrations({ connectionString: url, logger: new Logger(() => () => {}) });
  await scheduleSinceTwoDaysAgo(db, DAILY_TASK);
  await db.run(sql`CREATE TABLE graphile_worker.completed (payload json)`);
  await onJobChange(
    db,
    'AFTER DELETE',
    'INSERT INTO graphile_worker.completed VALUES (OLD.payload); RETURN OLD',
  );
}

describeWithNginx('two processes started together on an empty database, behind nginx with TLS', () => {
  let cwd: string;
  let database: TestDatabase;
  let nginx: Nginx;
  let processes: Awaited<ReturnType<typeof startCli>>[];
  let product: string;
  let start: (port: number) => ReturnType<typeof startCli>;
  let ports: [number, number];

  beforeAll(async () => {
    cwd = await makeScratchFolder();
    database = await createTestDatabase({ migrated: false });
    await missADay(database);
    ports = [await freePort(), await freePort()];
    nginx = await startNginx(await freePort(), ports);
    const env = { DATABASE_URL: database.url, BASE_URL: nginx.url, TRUST_PROXY: '1', PASSWORD_COST: '4' };
    start = (port) => startCli(['--demo'], { cwd, env: { ...env, PORT: String(port) } });
    processes = await Promise.all(ports.map(start));
    ({ product } = await database.db.one(sql`
      SELECT min(slug) AS product FROM products p
      WHERE (SELECT count(*) = 1 AND min(stock) > 5 FROM variants WHERE product_id = p.id)`));
  });

  afterAll(async () => {
    await Promise.all([nginx.stop(), ...processes.map((process) => process.stop())]);
    await database.drop();
    await rm(cwd, { recursive: true });
  });

  it('migrate it and fill it once, and both serve it and its pictures', async () => {
    expect(await database.db.rows(sql`SELECT name FROM products GROUP BY name HAVING count(*) > 1`)).toEqual(
      [],
    );
    for (const page of await onBoth(() => nginx.visitor().get(`/products/${product}`))) {
      const picture = String(page.$('main img').attr('src'));
      expect(await onBoth(() => nginx.visitor().get(picture))).toMatchObject([
        { status: 200 },
        { status: 200 },
      ]);
    }
    for (const { output } of processes) {
      await expect.poll(() => output.stdout).toContain('"route":"/products/:slug"');
      expect(output.stderr).toBe('');
    }
  });

  it('share a sign-in, a cart and a sign-out', async () => {
    const { visitor } = await signedInCustomer({ db: database.db, visitor: nginx.visitor });
    await visitor.post(`/cart/add/${product}`);
    for (const page of await onBoth(() => visitor.get('/account'))) {
      expect([page.path, page.$('.cart-count').text()]).toEqual(['/account', '1']);
    }
    await visitor.submit(await visitor.get('/account'), '[action="/account/sign-out"]');
    for (const _ of processes) expect((await visitor.agent.get('/account')).status).toBe(303);
  });

  it('count wrong passwords together', async () => {
    const { email } = await addCustomer(database);
    const visitor = nginx.visitor();
    const form = await visitor.get('/account/sign-in');
    const statuses = [];
    for (let n = 0; n < 12; n++) {
      statuses.push((await visitor.submit(form, '#sign-in', { email, password: 'not the password' })).status);
    }
    expect(statuses).toEqual([...Array(10).fill(422), 429, 429]);
  });

  it('tell visitors apart by their own address, whatever address they claim', async () => {
    await database.db.run(sql`TRUNCATE rate_limits`);
    for (const [n, localAddress] of ['127.0.0.2', '127.0.0.2', '127.0.0.3'].entries()) {
      const visitor = nginx.visitor();
      visitor.agent.use((request) => request.agent(new Agent({ localAddress, ca: nginx.ca })));
      visitor.agent.set('X-Forwarded-For', `192.0.2.${n}`);
      await signIn(visitor, 'nobody@example.com');
    }
    const counted = sql`SELECT points FROM rate_limits WHERE key LIKE 'customer-network%' ORDER BY points`;
    expect(await database.db.rows(counted)).toEqual([{ points: 1 }, { points: 2 }]);
  });

  it('show an edit of what they keep in memory on the very next request', async () => {
    const listing = () => nginx.visitor().get('/products');
    const total = (page: Page) => Number(page.$('[data-total]').attr('data-total'));
    const [before = 0] = (await onBoth(listing)).map(total);
    await saveSettings(database.db, shopSettings, { name: 'Bobbins' });
    await database.db.run(sql`
      UPDATE products SET published = false WHERE id = (SELECT max(id) FROM products WHERE slug <> ${product})`);
    for (const page of await onBoth(listing)) {
      expect([page.$('title').text(), total(page)]).toEqual([expect.stringContaining('Bobbins'), before - 1]);
    }
  });

  it('run a scheduled job once between them', async () => {
    const runs = sql`SELECT FROM graphile_worker.completed WHERE payload #>> '{_cron,backfilled}' = 'true'`;
    await expect.poll(() => database.db.run(runs)).toBeGreaterThan(0);
    expect(await database.db.run(runs)).toBe(1);
  });

  it('mark every cookie Secure, send HSTS and refuse forms from other sites', async () => {
    const cookies = await cookiesSet(nginx, product);
    expect(cookies.map((cookie) => cookie.split('=')[0]).sort()).toEqual([
      'form_token',
      'notices',
      'shopper',
    ]);
    for (const cookie of cookies) expect(cookie).toContain('; Secure');
    expect((await nginx.visitor().get('/')).headers['strict-transport-security']).toBe('max-age=31536000');
    expect(await postsByOrigin(nginx, product)).toEqual([200, 403]);
  });

  it('keep a shopper’s cart when one of them stops', async () => {
    const visitor = nginx.visitor();
    await visitor.post(`/cart/add/${product}`);
    await processes[0]?.stop();
    onTestFinished(async () => {
      processes[0] = await start(ports[0]);
    });
    for (const page of await onBoth(() => visitor.get('/cart')))
      expect(page.$('[data-line]')).toHaveLength(1);
  });
});

describeWithNginx('a shop behind TLS without TRUST_PROXY', () => {
  let shop: TestShop;
  let nginx: Nginx;

  beforeAll(async () => {
    const port = await freePort();
    shop = await startShop({ BASE_URL: `https://127.0.0.1:${port}` });
    nginx = await startNginx(port, [shop.services.config.port]);
    await addProduct(shop, { name: 'Fez' });
  });
  afterAll(() => Promise.all([nginx.stop(), shop.stop()]));

  it('still sells, sends HSTS and refuses forms from other sites', async () => {
    expect(await postsByOrigin(nginx, 'fez')).toEqual([200, 403]);
    expect((await nginx.visitor().get('/')).headers['strict-transport-security']).toBeDefined();
  });

  it('cannot mark its cookies Secure, and is warned of that', async () => {
    expect(String(await cookiesSet(nginx, 'fez'))).toMatch(/^(?!.*Secure).*shopper=/);
    expect(settingsWarnings(shop.services.config)).toEqual([expect.stringContaining('TRUST_PROXY=1')]);
  });
});

describeWithNginx('a link with a token, while the shop is down', () => {
  it('is in neither of nginx’s logs, over HTTP, over TLS, or over HTTP to the port for TLS', async () => {
    const nginx = await startNginx(await freePort(), [await freePort()]);
    onTestFinished(nginx.stop);
    const link = '/orders/secret-token';
    const statuses = [
      (await fetch(nginx.plainUrl + link, { redirect: 'manual' })).status,
      (await nginx.visitor().agent.get(link)).status,
      (await fetch(nginx.url.replace('https', 'http') + link)).status,
      // nginx logs a request after answering it, and before it takes the next.
      (await fetch(nginx.plainUrl, { redirect: 'manual' })).status,
    ];
    expect(statuses).toEqual([301, 502, 400, 301]);
    expect(await nginx.logs()).not.toContain('secret-token');
  });
});

it('warns of a proxy without BASE_URL, and of nothing by default', () => {
  expect(settingsWarnings(loadConfig({ TRUST_PROXY: '1' }))).toEqual([
    expect.stringContaining('Set BASE_URL'),
  ]);
  expect(settingsWarnings(loadConfig({}))).toEqual([]);
});
