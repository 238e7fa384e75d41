import fc from 'fast-check';
import sql from 'sql-template-tag';
import { beforeAll, describe, expect, it } from 'vitest';
import { sum } from '../../src/domain/checkout.js';
import { orderSettings } from '../../src/domain/orders/settings.js';
import { shopSettings } from '../../src/domain/settings/shop.js';
import { hasBought } from '../../src/repositories/orders/customer-orders.js';
import { findOrderLines } from '../../src/repositories/orders/orders.js';
import { findRefunds } from '../../src/repositories/payments/refunds.js';
import { saveSettings } from '../../src/repositories/settings/settings.js';
import * as staff from '../../src/services/orders/staff-actions.js';
import { addCustomer } from '../support/customers.js';
import { queuedMail } from '../support/mail.js';
import {
  BUYER,
  historyOf,
  type OrderSketch,
  openForOrders,
  passTime,
  placeTestOrder,
  reload,
  staffNamed,
  stockOf,
} from '../support/orders.js';
import { addProduct } from '../support/products.js';
import { useShop } from '../support/shop.js';

const shop = useShop();
const SUPPLIER = 'supplier@example.com';
let made = 0;

beforeAll(async () => {
  await saveSettings(shop.db, shopSettings, { email: 'owner@example.com' });
  await saveSettings(shop.db, orderSettings, { supplierEmail: SUPPLIER });
  await openForOrders(shop);
});

/** Two hats at 10.00, of five: 27.00 with shipping and tax. */
async function buy(sketch: Partial<OrderSketch> = {}, stock: number | null = 5) {
  const hat = await addProduct(shop, { name: `Hat ${++made}`, variants: [{ stock }] });
  const order = await placeTestOrder(shop, { lines: [{ ...hat, quantity: 2 }], ...sketch });
  return { hat, order, by: { orderId: order.id, actor: staffNamed('staff@example.com') } };
}

async function mails(order: { id: number }, to: string) {
  const about = (await queuedMail(shop, to)).filter(({ subject }) => subject.includes(String(order.id)));
  return about.map(({ template }) => template.replace('orders/', ''));
}

async function confirm(by: staff.StaffRequest) {
  await staff.confirmStock(shop.services, by);
  await shop.runJobs();
}

describe('a paid order', () => {
  it('goes through every step once, however often each is asked for', async () => {
    const { order, hat, by } = await buy();
    expect(order).toMatchObject({
      status: 'awaiting_stock',
      total: 2700,
      attempts: [{ status: 'authorized' }],
    });
    expect((await staff.shipOrder(shop.services, by)).ok).toBe(false);

    const confirms = await Promise.all([1, 2, 3].map(() => staff.confirmStock(shop.services, by)));
    expect(confirms.filter(({ ok }) => ok)).toHaveLength(1);
    await shop.runJobs();
    await Promise.all([1, 2].map(() => staff.shipOrder(shop.services, { ...by, trackingNumber: 'TR-1' })));
    await passTime(shop, 120);

    expect(await reload(shop, order)).toMatchObject({
      status: 'completed',
      trackingNumber: 'TR-1',
      shippedAt: expect.any(Date),
      dueAt: null,
      attempts: [{ status: 'captured', captured: 2700 }],
    });
    expect(await stockOf(shop, hat)).toBe(3);
    expect(await mails(order, BUYER)).toEqual(['received', 'shipped']);
    expect(await mails(order, SUPPLIER)).toEqual(['check-stock', 'ship']);
    const steps = (await historyOf(shop, order)).filter(({ kind }) => kind === 'step');
    expect(steps.map(({ actor, detail }) => `${actor}: ${detail}`)).toEqual([
      'Customer: Order placed, and its stock reserved',
      'Shop: Payment secured',
      'staff@example.com: Stock confirmed',
      'Shop: Ready to ship',
      'staff@example.com: Shipped: tracking number TR-1',
    ]);
  });

  it('skips the stock check for tracked stock alone, when the owner asks', async () => {
    await saveSettings(shop.db, orderSettings, { autoConfirmStock: true });
    const [tracked, untracked] = [await buy(), await buy({}, null)];
    await saveSettings(shop.db, orderSettings, { autoConfirmStock: false });
    await shop.runJobs();
    expect(await mails(tracked.order, SUPPLIER)).toEqual(['ship']);
    expect((await reload(shop, untracked.order)).status).toBe('awaiting_stock');
  });

  it('outlasts its product and its customer', async () => {
    const customer = await addCustomer(shop);
    const { order, hat, by } = await buy({ customerId: customer.id });
    expect(await hasBought(shop.db, customer.id, hat.id)).toBe(true);
    await shop.db.run(sql`DELETE FROM products WHERE id = ${hat.id}`);
    await shop.db.run(sql`DELETE FROM customers WHERE id = ${customer.id}`);
    expect(await findOrderLines(shop.db, order.id)).toMatchObject([{ name: `Hat ${made}`, unitPrice: 1000 }]);
    expect((await staff.cancelOrder(shop.services, by)).ok).toBe(true);
  });

  it('is taken up again when the job that held it died', async () => {
    const { order, by } = await buy();
    await shop.db.run(sql`
      UPDATE orders SET lease = gen_random_uuid(), leased_until = now() + '30 s' WHERE id = ${order.id}`);
    await confirm(by);
    expect((await reload(shop, order)).status).toBe('capturing');
    // A lease keeps the database's time, which no test can move.
    await shop.db.run(sql`UPDATE orders SET leased_until = now() WHERE id = ${order.id}`);
    await passTime(shop, 1);
    expect((await reload(shop, order)).status).toBe('awaiting_shipment');
  });
});

describe('cancelling', () => {
  it('voids a hold, and restocks once', async () => {
    const { order, hat, by } = await buy();
    await Promise.all([1, 2].map(() => staff.cancelOrder(shop.services, by)));
    await shop.runJobs();
    expect(await reload(shop, order)).toMatchObject({
      status: 'cancelled',
      attempts: [{ status: 'voided' }],
    });
    expect(await stockOf(shop, hat)).toBe(5);
    expect(await mails(order, SUPPLIER)).toEqual(['check-stock', 'do-not-ship']);
  });

  it('refunds what is left of a capture', async () => {
    const { order, by } = await buy();
    await confirm(by);
    await staff.refundOrder(shop.services, { ...by, amount: 700, reason: '', key: 'a' });
    await staff.cancelOrder(shop.services, by);
    await shop.runJobs();
    expect(await findRefunds(shop.db, order.id)).toMatchObject([
      { amount: 700, status: 'done' },
      { amount: 2000, status: 'done' },
    ]);
  });

  it('adds nothing to stock that was untracked when it was bought', async () => {
    const { hat, by } = await buy({}, null);
    await shop.db.run(sql`UPDATE variants SET stock = 9 WHERE id = ${hat.variantId}`);
    await staff.cancelOrder(shop.services, by);
    expect(await stockOf(shop, hat)).toBe(9);
  });
});

describe('any refunds sent at once, some of them twice', () => {
  it('never exceed the capture, and none that fits is refused', async () => {
    const amounts = fc.array(fc.integer({ min: 1, max: 3000 }), { minLength: 1, maxLength: 5 });
    const property = fc.asyncProperty(amounts, async (wanted) => {
      const { order, by } = await buy();
      await confirm(by);
      const requests = wanted.map((amount, i) => ({ ...by, amount, reason: '', key: `key-${i}` }));
      const results = await Promise.all(
        [...requests, ...requests].map((r) => staff.refundOrder(shop.services, r)),
      );
      await shop.runJobs();
      const refunded = sum((await findRefunds(shop.db, order.id)).map(({ amount }) => amount));
      const wasMade = (i: number) => results[i]?.ok || results[i + wanted.length]?.ok;
      expect(refunded).toBeLessThanOrEqual(2700);
      expect(refunded).toBe(sum(wanted.filter((_, i) => wasMade(i))));
      expect(wanted.filter((amount, i) => !wasMade(i) && refunded + amount <= 2700)).toEqual([]);
    });
    await fc.assert(property, { seed: 5, numRuns: 6 });
  });
});

describe('a bank transfer', () => {
  it('keeps the stock for days, and goes ahead once it is marked as received', async () => {
    const { order, hat, by } = await buy({ gateway: 'bank-transfer' });
    await passTime(shop, 6 * 24 * 60);
    expect(await reload(shop, order)).toMatchObject({ status: 'awaiting_payment', paidAt: null });
    expect(await stockOf(shop, hat)).toBe(3);
    await Promise.all([1, 2].map(() => staff.markTransferReceived(shop.services, by)));
    await confirm(by);
    expect((await reload(shop, order)).status).toBe('awaiting_shipment');
    expect(await mails(order, BUYER)).toEqual(['transfer', 'received']);
  });

  it('that comes after the stock has gone is flagged to be paid back by hand', async () => {
    const { order, hat, by } = await buy({ gateway: 'bank-transfer' }, 2);
    await passTime(shop, 8 * 24 * 60);
    await placeTestOrder(shop, { lines: [hat] });
    await staff.markTransferReceived(shop.services, by);
    await shop.runJobs();
    expect(await reload(shop, order)).toMatchObject({
      status: 'expired',
      attention: expect.stringContaining('Pay $27.00 back'),
    });
    expect(await mails(order, BUYER)).toEqual(['transfer', 'expired', 'refunded']);
  });
});

describe('cash on delivery', () => {
  it('tells the supplier what to collect, and counts as taken only once shipped', async () => {
    const { order, by } = await buy({ gateway: 'cash-on-delivery' });
    await confirm(by);
    const toSupplier = await queuedMail(shop, SUPPLIER);
    expect(toSupplier.findLast(({ subject }) => subject.includes(String(order.id)))?.plain).toContain(
      'Collect $27.00 on delivery',
    );
    expect((await reload(shop, order)).attempts).toMatchObject([{ captured: 0 }]);
    await staff.shipOrder(shop.services, by);
    expect((await reload(shop, order)).attempts).toMatchObject([{ captured: 2700 }]);
  });
});
