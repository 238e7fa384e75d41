import { once } from 'node:events';
import { writeFile } from 'node:fs/promises';
import { get } from 'node:http';
import { connect } from 'node:net';
import sql, { raw } from 'sql-template-tag';
import { afterEach, beforeAll, describe, expect, it, vi } from 'vitest';
import { MAX_REQUESTS_UNDER_WAY } from '../../../src/web/middleware/load-shedding.js';
import { addStaff } from '../../support/admin.js';
import { queuedMail } from '../../support/mail.js';
import { plainPicture } from '../../support/pictures.js';
import { addProduct } from '../../support/products.js';
import { useShop } from '../../support/shop.js';

const shop = useShop({ LOG_LEVEL: 'silent' });
let owner: string;
beforeAll(async () => {
  owner = (await addStaff(shop)).email;
  await addStaff(shop, 'supplier');
  await addProduct(shop, { name: 'Fez' });
});
afterEach(async () => {
  vi.restoreAllMocks();
  await shop.db.run(sql`DROP FUNCTION IF EXISTS refuse CASCADE`);
  await shop.db.run(sql`TRUNCATE outbox, rate_limits`);
});

async function refuseCartLines(condition: string) {
  await shop.db.run(sql`
    CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE ${raw(condition)}; END'`);
  await shop.db.run(sql`CREATE TRIGGER refuse BEFORE INSERT ON cart_lines EXECUTE FUNCTION refuse()`);
}

const subjects = async () => (await queuedMail(shop)).map(({ subject }) => subject);

describe('an unexpected error', () => {
  it('shows a reference, and mails it to the owner once however often it happens', async () => {
    await refuseCartLines('division_by_zero');
    const page = await shop.visitor().post('/cart/add/fez');
    expect(page.status).toBe(500);
    expect(page.html).not.toContain('division');
    await expect.poll(subjects).toEqual(['A page of the shop has failed']);

    await Promise.all([1, 2, 3].map(() => shop.visitor().post('/cart/add/fez')));
    await expect.poll(() => shop.db.rows(sql`SELECT points FROM rate_limits`)).toContainEqual({ points: 4 });
    const mails = await queuedMail(shop);
    expect(mails.map(({ recipient }) => recipient)).toEqual([owner]);
    expect(mails[0]?.plain).toContain(/quote (\w{10})/.exec(page.text)?.[1]);
  });
});

describe('a full disk', () => {
  it('under the database refuses the change and says why, while browsing goes on', async () => {
    await refuseCartLines('disk_full');
    const visitor = shop.visitor();
    const page = await visitor.post('/cart/add/fez');
    expect([page.status, page.text]).toEqual([503, expect.stringContaining('disk is full')]);
    expect((await visitor.get('/products/fez')).status).toBe(200);
    await expect.poll(subjects).toEqual(['The shop’s disk is full']);
  });

  it.runIf(process.platform === 'linux')('under the pictures saves nothing, and says why', async () => {
    vi.spyOn(shop.services.pictures, 'put').mockImplementation((_name, bytes) =>
      writeFile('/dev/full', bytes),
    );
    const { agent } = shop.visitor();
    const response = await agent
      .post('/wishlist/elsewhere')
      .field({ title: 'A kite', quantity: 1, priority: 'normal' })
      .attach('picture', await plainPicture().png().toBuffer(), 'kite.png');
    expect([response.status, response.text]).toEqual([503, expect.stringContaining('disk is full')]);
    expect(await shop.db.run(sql`SELECT FROM wishes`)).toBe(0);
    await expect.poll(subjects).toContain('The shop’s disk is full');
  });
});

describe('more requests than a process takes at once', () => {
  it('turns away only those over the limit, without waiting, and serves the rest', async () => {
    const statuses: number[] = [];
    const { all } = await shop.db.transaction(async (tx) => {
      await tx.run(sql`LOCK revisions`);
      const requests = Array.from({ length: MAX_REQUESTS_UNDER_WAY + 20 }, async () => {
        const [response] = await once(get(`${shop.url}/robots.txt`, { agent: false }), 'response');
        statuses.push(response.resume().statusCode);
      });
      await expect.poll(() => statuses).toEqual(Array(20).fill(503));
      return { all: Promise.all(requests) };
    });
    await all;
    expect(statuses.slice(20)).toEqual(Array(MAX_REQUESTS_UNDER_WAY).fill(200));
    expect((await shop.visitor().get('/')).status).toBe(200);
  });

  it('does not keep places for forms that never finish arriving', async () => {
    const head = 'POST /cart/add/fez HTTP/1.1\r\nHost: shop\r\nExpect: 100-continue\r\nContent-Length: 9\r\n';
    const senders = Array.from({ length: MAX_REQUESTS_UNDER_WAY }, () => {
      const socket = connect(Number(new URL(shop.url).port), '127.0.0.1');
      socket.write(`${head}Content-Type: application/x-www-form-urlencoded\r\n\r\n`);
      return socket;
    });
    await Promise.all(senders.map((socket) => once(socket, 'data')));
    await expect.poll(async () => (await shop.visitor().get('/')).status).toBe(200);
    for (const socket of senders) socket.destroy();
  });
});
