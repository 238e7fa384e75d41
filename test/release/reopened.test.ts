import { TOTP } from 'otpauth';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { useMailServer } from '../support/mail.js';
import { Visitor } from '../support/visitor.js';
import { JOBS, readBackup } from './backup.js';
import { bringUpToDate } from './clock.js';
import { withCookie } from './cookies.js';
import { type Facts, type PlacedOrder, readFixture } from './fixture.js';
import { MAIN_FORM, send, to } from './forms.js';
import { jobsDone } from './jobs.js';
import { restoredShop, type Shop } from './restored-shop.js';
import { tidy } from './shown.js';

const backup = readBackup();
const { owner, supplier, customers, cookies, links, orders } = readFixture<Facts>('facts.json');
const smtp = useMailServer();
let shop: Shop;
let url: string;

beforeAll(async () => {
  shop = await restoredShop();
  await bringUpToDate(shop.db, backup.manifest.createdAt);
  ({ url } = await shop.start({ SMTP_URL: smtp().url }));
  await jobsDone(shop.db);
});
afterAll(() => shop?.remove());

const statusOf = ({ id }: PlacedOrder) => shop.db.value('SELECT status FROM orders WHERE id = $1', [id]);
const mailTo = (address: string) =>
  smtp()
    .receivedBy(address)
    .map(({ subject, plain }) => tidy(`${subject} ${plain}`));

describe('the people of a release 1 shop', () => {
  async function signInAsOwner(code: string) {
    const visitor = new Visitor(url);
    const { email, password } = owner;
    return send(visitor, await send(visitor, '/admin/sign-in', MAIN_FORM, { email, password }), MAIN_FORM, {
      code,
    });
  }

  it('sign in as the owner with a code from their app', async () => {
    // The next period's code, in case the fixture was made within this one and has spent its code.
    const code = new TOTP({ secret: owner.totpKey }).generate({ timestamp: Date.now() + 30_000 });
    expect((await signInAsOwner(code)).path).toBe('/admin');
  });

  it('sign in as the owner with a recovery code', async () => {
    expect((await signInAsOwner(String(owner.recoveryCodes[0]))).path).toBe('/admin');
  });

  it('sign in as the supplier', async () => {
    expect((await send(new Visitor(url), '/admin/sign-in', MAIN_FORM, supplier)).path).toBe(
      '/admin/fulfilment',
    );
  });

  it('sign in as a customer', async () => {
    const page = await send(new Visitor(url), '/account/sign-in', MAIN_FORM, customers.ada);
    expect(page.path).toBe('/account');
  });

  it('confirm an address by the link that was waiting to be sent', async () => {
    const cleo = new Visitor(url);
    const signIn = await send(cleo, links.confirm, MAIN_FORM);
    expect((await send(cleo, signIn, MAIN_FORM, customers.cleo)).path).toBe('/account');
  });

  it.each([
    ['owner', '/admin/customers', 'ada@example.com'],
    ['supplier', '/admin/fulfilment', 'Fulfilment'],
    ['ada', '/cart', 'Felt hat'],
    ['ada', '/account/addresses', '2 Sample Square'],
    ['ada', '/account/orders', String(orders.completed.id)],
    ['bela', '/wishlist', 'A hat brush'],
    ['guest', '/wishlist', 'Hat pin'],
    ['guest', '/checkout/review', 'Gus Sample'],
  ] as const)('keep their session: %s finds %s as it was left', async (who, path, text) => {
    const page = await withCookie(new Visitor(url), cookies[who]).get(path);
    expect(page).toMatchObject({ status: 200, path, text: expect.stringContaining(text) });
  });
});

describe('the work that release 1 left pending', () => {
  it('is all taken up, and none of it fails', async () => {
    const queuedAt = backup.rowsOf(JOBS).map((job) => job.created_at);
    const left = await shop.db.rows(
      'SELECT task_identifier, last_error FROM graphile_worker.jobs WHERE created_at = ANY ($1) OR last_error IS NOT NULL',
      [queuedAt],
    );
    expect(left).toEqual([]);
  });

  // This order's stock was confirmed while the request to check it was waiting.
  const outdated = `Please check the stock for order ${orders.capturing.id}`;

  it('drops a request that the order has overtaken, and the order’s history says so', async () => {
    expect(smtp().received.map(({ subject }) => subject)).not.toContain(outdated);
    const page = await withCookie(new Visitor(url), cookies.owner).get(
      `/admin/orders/${orders.capturing.id}`,
    );
    expect(page.$('#history li:contains("please check the stock")').text()).toContain('Dropped, not sent');
  });

  it('counts the messages that a campaign had sent', async () => {
    const page = await withCookie(new Visitor(url), cookies.owner).get('/admin/campaigns');
    expect(page.$('tr:contains("To go with your hat") .badge').text()).toBe('Sent');
  });

  it('delivers each other waiting message as it was written', () => {
    const outbox = backup.manifest.tables.filter(({ name }) => name === 'outbox').flatMap(backup.rowsOf);
    const waiting = outbox.filter(({ status, subject }) => status === 'waiting' && subject !== outdated);
    expect(waiting.length).toBeGreaterThan(0);
    for (const { reference, recipient, subject, html } of waiting) {
      const copies = smtp().received.filter(({ headers }) => headers['message-id']?.includes(reference));
      expect(copies.map((mail) => [mail.to, mail.subject, tidy(mail.html)])).toEqual([
        [[recipient], subject, tidy(html)],
      ]);
    }
  });

  it.each([
    ['a stock alert', 'gus@example.com', 'Veil'],
    ['a password link', customers.ada.email, '/account/reset-password?token='],
    ['a campaign', customers.bela.email, 'For the summer'],
    ['word of a refund', orders.refunding.email, 'HUF 1,001'],
  ])('sends %s', async (_what, address, text) => {
    await expect.poll(() => mailTo(address)).toContainEqual(expect.stringContaining(text));
  });

  it('counts a sale', async () => {
    const sold =
      "SELECT units_sold FROM product_scores JOIN products ON id = product_id WHERE slug = 'plume'";
    expect(await shop.db.value(sold)).toBe('1');
  });

  it('finishes an import', async () => {
    expect((await new Visitor(url).get('/products/hat-band')).text).toContain('HUF 590');
  });
});

describe('an order that release 1 left open', () => {
  async function finish(order: PlacedOrder, actions: string[]) {
    const staff = withCookie(new Visitor(url), cookies.owner);
    const path = `/admin/orders/${order.id}`;
    for (const action of actions) {
      await expect
        .poll(async () => (await staff.get(path)).$(to(action)).length, { message: action })
        .toBe(1);
      await send(staff, path, to(action));
    }
    expect(await statusOf(order)).toBe('completed');
    const unpaid = `SELECT total - (SELECT sum(captured) FROM payment_attempts WHERE order_id = $1) FROM orders WHERE id = $1`;
    expect(await shop.db.value(unpaid, [order.id])).toBe('0');
    await expect.poll(() => mailTo(order.email)).toContainEqual(expect.stringContaining('on its way'));
  }

  it.each([
    ['unpaidTransfer', ['/transfer-received', '/confirm-stock', '/ship']],
    ['unanswered', ['/confirm-stock', '/ship']],
    ['toConfirm', ['/confirm-stock', '/ship']],
    ['halted', ['/retry', '/ship']],
    ['capturing', ['/ship']],
    ['toShip', ['/ship']],
    ['gift', ['/ship']],
  ] as const)('is paid for and shipped from where it stood: %s', (name, actions) =>
    finish(orders[name], [...actions]),
  );

  it('is paid at a second try after a declined card', async () => {
    const buyer = new Visitor(url);
    await send(
      buyer,
      await send(buyer, orders.declined.path, '#pay', { gateway: 'test' }),
      '[value=approve]',
    );
    await finish(orders.declined, ['/confirm-stock', '/ship']);
  });

  it('shows both of its problems until they are dealt with', async () => {
    const notices = async () => {
      const page = await withCookie(new Visitor(url), cookies.owner).get(
        `/admin/orders/${orders.flagged.id}`,
      );
      return page.$('.notice').text();
    };
    expect(await notices()).toMatch(/The brim is dented.*No box fits it|No box fits it.*The brim is dented/s);
    await finish(orders.flagged, ['/dealt-with', '/confirm-stock', '/ship']);
    expect(await notices()).not.toMatch(/The brim is dented|No box fits it/);
  });
});
