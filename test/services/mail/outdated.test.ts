import { randomUUID } from 'node:crypto';
import sql from 'sql-template-tag';
import { beforeEach, describe, expect, it } from 'vitest';
import { orderSettings } from '../../../src/domain/orders/settings.js';
import { shopSettings } from '../../../src/domain/settings/shop.js';
import { DAY, HOUR, MINUTE } from '../../../src/platform/clock.js';
import { deleteOldMail } from '../../../src/repositories/mail/outbox.js';
import { saveSettings } from '../../../src/repositories/settings/settings.js';
import { offerReset } from '../../../src/services/customers/passwords.js';
import * as staff from '../../../src/services/orders/staff-actions.js';
import { addStaff, signedInAdmin } from '../../support/admin.js';
import { addCustomer } from '../../support/customers.js';
import { closed, linkIn, queuedMail, sendMailAfter, useMailingShop } from '../../support/mail.js';
import { BUYER, OWNER, openWithOwner, passTime, placeTestOrder, staffNamed } from '../../support/orders.js';
import { addProduct } from '../../support/products.js';

const { smtp, shop } = useMailingShop();

beforeEach(async () => {
  // An order left by another test would send mail of its own once the clock is put forward.
  await shop.db.run(sql`DELETE FROM orders`);
  await saveSettings(shop.db, orderSettings, { supplierEmail: '' });
  await openWithOwner(shop);
  smtp().gatekeeper = closed;
});

async function buy(gateway = 'test') {
  const order = await placeTestOrder(shop, {
    lines: [await addProduct(shop, { name: `Hat ${randomUUID()}` })],
    gateway,
  });
  return { ...order, by: { orderId: order.id, actor: staffNamed('Staff') } };
}

async function serverReturns() {
  smtp().gatekeeper = undefined;
  await sendMailAfter(shop, MINUTE);
}

const subjectsTo = (address: string) =>
  smtp()
    .receivedBy(address)
    .map(({ subject }) => subject.replace(/\d+/, 'N'));

describe('an order that moves on while the mail server is down', () => {
  it.each([
    ['cancelled', staff.cancelOrder, 'Your order N has been cancelled'],
    ['paid', staff.markTransferReceived, 'We have received your order N'],
  ])('asks for no transfer once it is %s', async (_what, act, subject) => {
    const { by } = await buy('bank-transfer');
    await shop.runJobs();
    await act(shop.services, by);
    expect((await queuedMail(shop, BUYER))[0]).toMatchObject({
      template: 'orders/transfer',
      status: 'dropped',
    });
    await serverReturns();
    expect(subjectsTo(BUYER)).toEqual([subject]);
  });

  it('asks for no transfer once it has expired, and does not say “expired” once it is paid late', async () => {
    const { by } = await buy('bank-transfer');
    await passTime(shop, 8 * 24 * 60);
    await staff.markTransferReceived(shop.services, by);
    await serverReturns();
    expect(subjectsTo(BUYER)).toEqual(['We have received your order N']);
  });

  it.each([
    ['cancelled', (by: staff.StaffRequest) => staff.cancelOrder(shop.services, by), ['Do not ship order N']],
    [
      'shipped',
      (by: staff.StaffRequest) => staff.shipOrder(shop.services, { ...by, trackingNumber: '' }),
      [],
    ],
  ])('asks the supplier for nothing once it is %s', async (what, act, subjects) => {
    const { by } = await buy();
    await staff.confirmStock(shop.services, by);
    await shop.runJobs();
    await act(by);
    await serverReturns();
    expect(subjectsTo(OWNER)).toEqual(subjects);
    expect(subjectsTo(BUYER).slice(0, 2)).toEqual([
      'We have received your order N',
      what === 'shipped' ? 'Your order N is on its way' : 'Your order N has been cancelled',
    ]);
  });
});

describe('an order’s receipt', () => {
  async function shown({ id, token }: { id: number; token: string }) {
    const admin = await signedInAdmin(shop);
    const line = (await admin.get(`/admin/orders/${id}`)).$('#history li:contains("order received")');
    return {
      staff: line.text().replace(/\s+/g, ' '),
      link: line.find('a').attr('href'),
      buyer: (await shop.visitor().get(`/orders/${token}`)).$('.lead').text(),
    };
  }
  const saying = (staffText: RegExp, buyerText: RegExp) => ({
    staff: expect.stringMatching(staffText),
    buyer: expect.stringMatching(buyerText),
  });

  it('is shown to staff and to the buyer as it stands, from unwritten to pruned', async () => {
    const order = await buy();
    expect(await shown(order)).toMatchObject(
      saying(/Mail to the customer.*Not yet written/, /We are sending/),
    );
    await shop.runJobs();
    const [mail] = await queuedMail(shop, BUYER);
    expect(await shown(order)).toEqual({
      ...saying(/Mail to the customer.*Retrying.*421/, /is delayed/),
      link: `/admin/outbox/${mail?.id}`,
    });
    await serverReturns();
    expect(await shown(order)).toMatchObject(saying(/Mailed the customer.*Sent/, /We have sent/));
    shop.clock.advance(31 * DAY);
    await deleteOldMail(shop.db, { sent: 30, unsent: 90 });
    expect(await shown(order)).toEqual(saying(/No longer in the outbox/, /^\s*Keep the link/));
  });

  it('is not said to be mailed when it was refused', async () => {
    smtp().gatekeeper = (stage) => (stage === 'recipient' ? '550 5.1.1 No such user' : undefined);
    const order = await buy();
    await shop.runJobs();
    expect(await shown(order)).toMatchObject(
      saying(/Mail to the customer.*Refused.*No such user/, /could not deliver/),
    );
  });
});

describe('the account that gets the supplier’s mail', () => {
  async function supplierWithWaitingMail() {
    const supplier = await addStaff(shop, 'supplier');
    await saveSettings(shop.db, orderSettings, { supplierEmail: supplier.email });
    await staff.confirmStock(shop.services, (await buy()).by);
    await shop.runJobs();
    return { ...supplier, admin: await signedInAdmin(shop) };
  }

  it('gets none once it is deleted, neither waiting, stopped nor new', async () => {
    const { id, email, admin } = await supplierWithWaitingMail();
    await buy();
    const stopped = `/admin/outbox/${(await queuedMail(shop, email)).at(-1)?.id}`;
    await admin.submit(await admin.get(stopped), 'form[action$="/keep"]');
    const page = await admin.submit(await admin.get(`/admin/staff/${id}/delete`), 'main form');
    expect(page.text).toContain(`The supplier’s mail now goes to ${OWNER}.`);
    await admin.submit(await admin.get(stopped), 'form[action$="/send"]');
    await buy();
    await serverReturns();
    expect(subjectsTo(email)).toEqual([]);
    expect(subjectsTo(OWNER).sort()).toEqual([
      'Please check the stock for order N',
      'Please check the stock for order N',
      'Please ship order N',
    ]);
  });

  it('gets none once it is deleted, even if its address is the shop’s', async () => {
    const { id, email, admin } = await supplierWithWaitingMail();
    await saveSettings(shop.db, shopSettings, { email });
    const page = await admin.submit(await admin.get(`/admin/staff/${id}/delete`), 'main form');
    expect(page.text).toContain(`The shop’s own e-mail is still ${email}`);
    await serverReturns();
    expect(subjectsTo(email)).toEqual([]);
  });

  it('takes the mail along to a new address and role', async () => {
    const { id, email, admin } = await supplierWithWaitingMail();
    const changes = { email: `new-${email}`, role: 'owner' };
    const page = await admin.submit(await admin.get(`/admin/staff/${id}`), 'main form', changes);
    expect(page.text).toContain(`The supplier’s mail now goes to new-${email}.`);
    expect(page.$('#supplier-mail').text()).toContain(`new-${email}.`);
    await serverReturns();
    expect([subjectsTo(email), subjectsTo(`new-${email}`)]).toEqual([[], ['Please ship order N']]);
  });

  it('need not exist, and then other accounts come and go without effect', async () => {
    const { id, admin } = await supplierWithWaitingMail();
    await saveSettings(shop.db, orderSettings, { supplierEmail: 'depot@example.com' });
    const page = await admin.submit(await admin.get(`/admin/staff/${id}/delete`), 'main form');
    expect(page.$('#supplier-mail').text()).toContain('depot@example.com, which has no account');
    await serverReturns();
    expect(subjectsTo('depot@example.com')).toEqual(['Please ship order N']);
  });
});

describe('a password link that waits', () => {
  it('is said to be delayed, and is dropped once it has expired', async () => {
    const { email } = await addCustomer(shop);
    await offerReset(shop.services, email, undefined);
    await shop.runJobs();
    shop.clock.advance(3 * HOUR);
    const visitor = shop.visitor();
    const page = await visitor.submit(await visitor.get('/account/forgot-password'), '#forgot-password', {
      email,
    });
    expect(page.text).toContain('Our e-mail is delayed');
    await serverReturns();
    expect(await queuedMail(shop, email)).toMatchObject([{ status: 'dropped' }, { status: 'sent' }]);
  });
});

describe('a stock alert that waits', () => {
  async function waitingAlert() {
    const { slug, variantId } = await addProduct(shop, {
      name: `Veil ${randomUUID()}`,
      variants: [{ stock: 0 }],
    });
    const setStock = (stock: number) =>
      shop.db.run(sql`UPDATE variants SET stock = ${stock} WHERE id = ${variantId}`);
    await shop
      .visitor()
      .post(`/products/${slug}/alert`, { variant: String(variantId), name: 'Ada', email: BUYER });
    await setStock(1);
    const [mail] = await queuedMail(shop, BUYER);
    return { mail, setStock };
  }

  it('is put back when the stock sells first, and goes at the next restock', async () => {
    const { setStock } = await waitingAlert();
    await setStock(0);
    await serverReturns();
    expect(subjectsTo(BUYER)).toEqual([]);
    await setStock(2);
    await shop.runJobs();
    expect(subjectsTo(BUYER)).toHaveLength(1);
  });

  it('is dropped when its reader unsubscribes', async () => {
    const { mail } = await waitingAlert();
    await shop.visitor().post(linkIn(mail, '/unsubscribe/'));
    await serverReturns();
    expect(await queuedMail(shop, BUYER)).toMatchObject([{ status: 'dropped' }]);
  });
});
