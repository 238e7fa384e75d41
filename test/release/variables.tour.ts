// Other checks set the rest: the tours those of gateways, the partner shop and themes, export.test.ts that of
// imports, and scripts/check-upgrade.sh DATA_DIR.
import { readdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { startS3StandIn } from '../integrations/pictures/s3-stand-in.js';
import { freePort } from '../support/cli.js';
import { Visitor } from '../support/visitor.js';
import { readBackup } from './backup.js';
import { bringUpToDate } from './clock.js';
import { withCookie } from './cookies.js';
import { type Facts, fixturePath, readFixture } from './fixture.js';
import { send } from './forms.js';
import { emptyShop, type Shop } from './restored-shop.js';
import { startOutsideServices } from './tour/setting.js';

const backup = readBackup();
const { cookies } = readFixture<Facts>('facts.json');
const RESTORE = ['restore', fixturePath('backup.tar.gz')];

describe('a .env file written for release 1', () => {
  let shop: Shop;
  let services: Awaited<ReturnType<typeof startOutsideServices>>;
  let server: Awaited<ReturnType<Shop['start']>>;
  let url: string;

  beforeAll(async () => {
    [shop, services] = [await emptyShop(), await startOutsideServices()];
    const file = [
      'BASE_URL=https://shop.example.com',
      'TRUST_PROXY=1',
      'IMAGES_DIR=./photos',
      'MAIL_FROM=sender@example.com',
      'AUTHORIZE_NET_CURRENCY=HUF',
    ];
    await writeFile(path.join(shop.cwd, '.env'), file.join('\n'));
    await shop.run(RESTORE);
    await bringUpToDate(shop.db, backup.manifest.createdAt);
    const PORT = String(await freePort());
    server = await shop.start({ ...services.variables, PORT, LOG_LEVEL: 'info', PASSWORD_COST: '5' });
    url = `http://127.0.0.1:${PORT}`;
  });
  afterAll(async () => {
    await shop?.remove();
    await services?.stop();
  });

  it('has links lead to BASE_URL, while the shop listens on PORT', async () => {
    expect((await new Visitor(url).get('/sitemap.xml')).html).toContain(
      'https://shop.example.com/sitemap-shop.xml',
    );
  });

  it('has the proxy believed, by TRUST_PROXY', async () => {
    const page = await new Visitor(url).get('/account/sign-in', { 'X-Forwarded-Proto': 'https' });
    expect(String(page.headers['set-cookie'])).toContain('Secure');
  });

  it('has pictures kept in IMAGES_DIR', async () => {
    const names = await readdir(path.join(shop.cwd, 'photos'), { recursive: true });
    expect(names.map((name) => path.basename(name))).toEqual(
      expect.arrayContaining([...backup.pictures.keys()]),
    );
  });

  it('has mail sent by MAIL_FROM', async () => {
    await expect.poll(() => services.smtp.received[0]?.headers.from).toContain('sender@example.com');
  });

  it('has requests logged, by LOG_LEVEL', async () => {
    await new Visitor(url).get('/pages/about');
    await expect.poll(() => server.output.stdout).toContain('/pages/:slug');
  });

  it('has passwords hashed at PASSWORD_COST', async () => {
    const account = { name: 'Eve Sample', email: 'eve@example.com', password: 'Eve’s sample password' };
    await send(new Visitor(url), '/account/register', '#register', account);
    const hash = await shop.db.value('SELECT password_hash FROM customers WHERE email = $1', [account.email]);
    expect(hash).toMatch(/^\$2b\$05\$/);
  });

  it('has Authorize.net offered in AUTHORIZE_NET_CURRENCY', async () => {
    const review = await withCookie(new Visitor(url), cookies.guest).get('/checkout/review');
    expect(review.$('[name=gateway][value=authorize-net]')).toHaveLength(1);
  });
});

describe('the other variables of release 1', () => {
  async function newShop() {
    const shop = await emptyShop();
    onTestFinished(shop.remove);
    return shop;
  }

  it('keep pictures in the bucket that S3_… name', async () => {
    const [shop, bucket] = [await newShop(), await startS3StandIn()];
    onTestFinished(bucket.close);
    await shop.run(RESTORE, { variables: { ...bucket.environment, S3_PREFIX: 'old/shop' } });
    expect([...bucket.objects.keys()].sort()).toEqual(
      [...backup.pictures.keys()].map((name) => `old/shop/${name}`).sort(),
    );
  });

  it('have the shop listen on HOST, with a pool of DATABASE_POOL_SIZE', async () => {
    const shop = await newShop();
    const { url } = await shop.start({ HOST: 'localhost', DATABASE_POOL_SIZE: '2' });
    expect(url).toMatch(/^http:\/\/localhost:/);
    const pages = await Promise.all(Array.from({ length: 20 }, () => new Visitor(url).get('/products')));
    expect(new Set(pages.map(({ status }) => status))).toEqual(new Set([200]));
    const connections = await shop.db.value(`
      SELECT count(*) FROM pg_stat_activity
      WHERE datname = current_database() AND backend_type = 'client backend' AND pid <> pg_backend_pid()`);
    // docs/operations.md allows each process two connections beside its pool.
    expect(Number(connections)).toBeLessThanOrEqual(2 + 2);
  });
});
