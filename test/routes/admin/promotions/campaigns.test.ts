import sql from 'sql-template-tag';
import { beforeAll, describe, expect, it } from 'vitest';
import { MINUTE } from '../../../../src/platform/clock.js';
import { deleteCustomer, setMarketingOptIn } from '../../../../src/repositories/customers/customers.js';
import { deleteOldMail } from '../../../../src/repositories/mail/outbox.js';
import { cancelOrder } from '../../../../src/services/orders/staff-actions.js';
import { sendNextBatch } from '../../../../src/services/promotions.js';
import { type Admin, signedInAdmin } from '../../../support/admin.js';
import { addCustomer } from '../../../support/customers.js';
import { deleteJobs } from '../../../support/job-queue.js';
import { closed, queuedMail, sendMailAfter, useMailingShop } from '../../../support/mail.js';
import { openForOrders, placeTestOrder, staffNamed } from '../../../support/orders.js';
import { addProduct } from '../../../support/products.js';

const { smtp, shop } = useMailingShop();
let admin: Admin;

beforeAll(async () => {
  await openForOrders(shop);
  await addProduct(shop, { name: 'Hatpin' });
  admin = await signedInAdmin(shop);
});

async function draft(subject: string, product: string) {
  const words = { subject, introduction: 'For <you>\nfrom us' };
  const page = await admin.submit(await admin.get('/admin/campaigns/new'), 'main form', words);
  await admin.submit(await admin.submit(page, '[role=search]', { q: product }), '#matches form');
  return admin.get(page.path);
}

async function buyer(
  product: { variantId: number },
  { marketingOptIn = true, asGuest = false, gateway = 'test' } = {},
) {
  const { id, email } = await addCustomer(shop, { marketingOptIn });
  const order = await placeTestOrder(shop, {
    lines: [product],
    email,
    gateway,
    ...(!asGuest && { customerId: id }),
  });
  return { id, email, orderId: order.id };
}

const received = (subject: string) => smtp().received.filter((mail) => mail.subject === subject);

describe('a campaign', () => {
  it('goes once to each buyer who is opted in as it is sent, and unsubscribes with one click', async () => {
    const fez = await addProduct(shop, { name: 'Fez' });
    const readers = [await buyer(fez), await buyer(fez, { asGuest: true })];
    const leaving = await buyer(fez);
    await buyer(fez, { marketingOptIn: false });
    await buyer(fez, { gateway: 'bank-transfer' });
    await cancelOrder(shop.services, { ...(await buyer(fez)), actor: staffNamed('Owner') });
    await shop.db.run(sql`UPDATE customers SET confirmed_at = NULL WHERE id = ${(await buyer(fez)).id}`);
    // Delivering the orders’ own mail would only slow the test.
    await deleteJobs(shop.db);

    const page = await draft('More hats', 'fez');
    expect(page.$('#audience .badge').text()).toBe('3');
    expect(page.$('iframe').attr('srcdoc')).toMatch(/For &lt;you&gt;<br.*Hatpin/s);

    const confirmation = await admin.get(`${page.path}/send`);
    await Promise.all([1, 2, 3].map(() => admin.submit(confirmation, 'main form')));
    await shop.db.run(sql`UPDATE customers SET marketing_opt_in = false WHERE id = ${leaving.id}`);
    await Promise.all([1, 2].map(() => sendNextBatch(shop.services, Number(page.path.split('/').at(-1)))));
    await shop.runJobs();

    const mails = received('More hats');
    expect(mails.flatMap(({ to }) => to).sort()).toEqual(readers.map(({ email }) => email).sort());
    expect((await admin.get(page.path)).text).toContain('Messages: 2.');
    expect((await admin.get(`${page.path}/words`)).status).toBe(409);

    const link = new URL(mails[0]?.headers['list-unsubscribe']?.slice(1, -1) ?? '');
    await shop.visitor().post(link.pathname, { 'List-Unsubscribe': 'One-Click' });
    expect((await draft('Again', 'fez')).$('#audience .badge').text()).toBe('1');
  });

  it('holds back a waiting message whose reader has since opted out or closed their account', async () => {
    const boater = await addProduct(shop, { name: 'Boater' });
    const [staying, leaving, gone] = [await buyer(boater), await buyer(boater), await buyer(boater)];
    await deleteJobs(shop.db);
    const page = await draft('Straw hats', 'boater');
    await admin.submit(await admin.get(`${page.path}/send`), 'main form');
    await sendNextBatch(shop.services, Number(page.path.split('/').at(-1)));

    await setMarketingOptIn(shop.db, leaving.email, false);
    await deleteCustomer(shop.db, gone.id);
    await shop.runJobs();

    expect(received('Straw hats').flatMap(({ to }) => to)).toEqual([staying.email]);
    expect((await queuedMail(shop, leaving.email)).at(-1)).toMatchObject({
      subject: 'Straw hats',
      status: 'dropped',
      lastError: expect.stringContaining('opted out'),
    });
  });

  it('counts what became of its messages, and remembers those that were sent', async () => {
    const beret = await addProduct(shop, { name: 'Beret' });
    const [unknown] = [await buyer(beret), await buyer(beret), await buyer(beret)];
    await deleteJobs(shop.db);
    const { path } = await draft('Berets', 'beret');
    const progress = async () => (await admin.get(path)).$('#progress').text().replace(/\s+/g, ' ');
    smtp().gatekeeper = closed;
    await admin.submit(await admin.get(`${path}/send`), 'main form');
    expect(await progress()).toMatch(/Sending.*Sent 0 Not yet written 3/);
    await shop.runJobs();
    expect(await progress()).toMatch(/Sending.*Sent 0 Waiting 3/);

    smtp().gatekeeper = (_stage, { to }) => (to === unknown.email ? '550 5.1.1 No such user' : undefined);
    await sendMailAfter(shop, MINUTE);
    await sendMailAfter(shop, MINUTE);
    await deleteOldMail(shop.db, { sent: -1, unsent: 90 });
    expect(await progress()).toMatch(/Partly sent.*Sent 2 Refused 1/);
    expect((await admin.get('/admin/campaigns')).$('tr:contains("Berets")').text()).toContain('2 of 3');
    const refused = await admin.get(String((await admin.get(path)).$('#progress dt a').last().attr('href')));
    expect(refused.$('tbody tr').text()).toContain(unknown.email);
  });

  it('stays a draft while nobody would get it', async () => {
    await addProduct(shop, { name: 'Toque' });
    const page = await draft('To nobody', 'toque');
    expect(page.$('[href$="/send"]')).toHaveLength(0);
    expect((await admin.post(`${page.path}/send`, { _csrf: admin.token })).text).toContain(
      'Nobody who bought',
    );
    const list = await admin.submit(await admin.get(`${page.path}/delete`), 'main form');
    expect(list.$('table').text()).not.toContain('To nobody');
  });
});
