import { parse } from 'csv-parse/sync';
import sql from 'sql-template-tag';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { orderSettings } from '../../../src/domain/orders/settings.js';
import { offlinePaymentSettings } from '../../../src/domain/payments/settings.js';
import { shopSettings } from '../../../src/domain/settings/shop.js';
import { updateOrder } from '../../../src/repositories/orders/orders.js';
import { saveSettings } from '../../../src/repositories/settings/settings.js';
import { type Admin, signedInAdmin } from '../../support/admin.js';
import { ADDRESS, addCustomer } from '../../support/customers.js';
import { queuedMail } from '../../support/mail.js';
import {
  BUYER,
  type OrderSketch,
  openForOrders,
  passTime,
  placeTestOrder,
  reload,
  stockOf,
} from '../../support/orders.js';
import { addProduct } from '../../support/products.js';
import { useShop } from '../../support/shop.js';

const shop = useShop();
let admin: Admin;
let hat: Awaited<ReturnType<typeof addProduct>>;

beforeAll(async () => {
  await saveSettings(shop.db, shopSettings, { timeZone: 'America/New_York' });
  hat = await addProduct(shop, { name: 'Béret', variants: [{ sku: 'B-1', stock: 100 }] });
  admin = await signedInAdmin(shop);
});

beforeEach(async () => {
  await shop.db.run(sql`DELETE FROM orders`);
  await openForOrders(shop);
});

/** It comes to 16.00. */
const buy = (sketch: Partial<OrderSketch> = {}) => placeTestOrder(shop, { lines: [hat], ...sketch });
const open = ({ id }: { id: number }, part = '') => admin.get(`/admin/orders/${id}${part}`);

async function takeNextAction(order: { id: number }, fields = {}) {
  await admin.submit(await open(order), '#next', fields);
  await shop.runJobs();
  return open(order);
}

async function listed(query: string) {
  const { $ } = await admin.get(`/admin/orders?${query}`);
  return $('[data-order]')
    .map((_, row) => Number($(row).attr('data-order')))
    .get();
}

describe('the list of orders', () => {
  it('finds by number, name, e-mail, customer and status, latest first', async () => {
    const customer = await addCustomer(shop);
    const first = await buy({
      email: 'first_buyer@example.org',
      address: { ...ADDRESS, name: 'Early Bird' },
    });
    const second = await buy({ customerId: customer.id, email: customer.email, gateway: 'bank-transfer' });

    expect(await listed('')).toEqual([second.id, first.id]);
    for (const q of [`%23${first.id}`, 'FIRST_BUYER@example.org', 'ly bir', 'ea']) {
      expect(await listed(`q=${q}`)).toEqual([first.id]);
    }
    for (const q of ['%25', 'buyer@example.org']) expect(await listed(`q=${q}`)).toEqual([]);
    expect(await listed(`customer=${customer.id}`)).toEqual([second.id]);
    expect(await listed('status=awaiting_payment')).toEqual([second.id]);
  });

  it('reads dates in the shop’s time zone', async () => {
    const { id } = await buy();
    await shop.db.run(sql`UPDATE orders SET placed_at = '2025-07-02T03:59Z' WHERE id = ${id}`);
    expect(await listed('from=2025-07-01&to=2025-07-01')).toEqual([id]);
    expect(await listed('from=2025-07-02&to=2025-07-02')).toEqual([]);
  });

  it.each(['from=yesterday', 'status=lost', 'customer=x'])('refuses the filter %s', async (query) => {
    expect((await admin.get(`/admin/orders/export.csv?${query}`)).status).toBe(400);
  });
});

describe('the export', () => {
  it('marks itself as UTF-8, and lets no cell run as a formula', async () => {
    const { id } = await buy({
      address: { ...ADDRESS, name: '=1+1', line2: 'Flat 2; =2+2', city: 'Zürich' },
    });
    const { html } = await admin.get(`/admin/orders/export.csv?q=${id}`);
    expect(html[0]).toBe('\ufeff');
    expect(parse(html, { bom: true, columns: true })).toMatchObject([
      {
        Recipient: "'=1+1",
        'Address 2': "Flat 2;' =2+2",
        City: 'Zürich',
        Items: '1 × Béret [B-1]',
        Total: '16.00',
      },
    ]);
  });

  it('has each order once when they fill several batches', async () => {
    await shop.db.run(sql`
      INSERT INTO orders (status, email, buyer_name, address, shipping_method, currency, goods, discount, shipping, tax, total)
      SELECT 'expired', 'bulk@example.com', 'Bulk', ${JSON.stringify(ADDRESS)}, 'Post', 'JPY', 5, 0, 0, 0, 5
      FROM generate_series(1, 1001)`);
    const { html } = await admin.get('/admin/orders/export.csv?q=bulk@');
    const rows = parse<Record<string, string>>(html, { bom: true, columns: true });
    expect([rows.length, new Set(rows.map((row) => row.Number)).size, rows[0]?.Total]).toEqual([
      1001,
      1001,
      '5',
    ]);
  });
});

describe('an order’s page', () => {
  it('leads a transfer from payment to shipment, one action at a time', async () => {
    const order = await buy({ gateway: 'bank-transfer' });
    expect((await open(order)).$('#next button').text()).toBe('Mark the transfer as received');
    expect((await takeNextAction(order)).$('#next button').text()).toBe('Confirm the stock');
    expect((await takeNextAction(order)).$('#next button').text()).toBe('Mark as shipped');
    const shipped = await takeNextAction(order, { trackingNumber: 'ZX81' });
    expect(shipped.$('#next')).toHaveLength(0);
    expect(shipped.$('#history').text()).toContain(admin.staff.email);
    expect(await reload(shop, order)).toMatchObject({ status: 'completed', trackingNumber: 'ZX81' });
  });

  it('refunds once for a form sent twice, and never more than is left', async () => {
    const order = await buy();
    await takeNextAction(order);
    const form = await open(order, '/refund');
    await admin.submit(form, '#refund', { amount: '6' });
    expect((await admin.submit(form, '#refund', { amount: '6' })).text).toContain('has been requested');
    expect((await admin.submit(form, '#refund', { amount: '6', _key: undefined })).text).toContain(
      'already been made',
    );
    await shop.runJobs();

    const again = await open(order, '/refund');
    expect(again.$('[name=amount]').val()).toBe('10.00');
    expect(again.text).toContain('$6.00 has already been refunded. This form makes a further refund.');
    const refused = await admin.submit(again, '#refund', { amount: '10.01' });
    expect([refused.status, refused.$('[name=amount]').val()]).toEqual([422, '10.01']);
    expect((await reload(shop, order)).attempts[0]?.refunded).toBe(600);
    expect((await open(order, '/invoice')).text).toMatch(/Total\$16\.00 Refunded on .*−\$6\.00/);
  });

  it('cancels and restocks', async () => {
    const before = await stockOf(shop, hat);
    const page = await admin.submit(await open(await buy(), '/cancel'), '#cancel', { reason: 'Moths' });
    expect(page.$('#history').text()).toContain('Cancelled: Moths');
    expect(await stockOf(shop, hat)).toBe(before);
  });

  it('shows a comment as text', async () => {
    const page = await admin.submit(await open(await buy()), '#history form', { text: '<b>Rang</b> them' });
    expect(page.$('.trail-comment').text()).toContain('<b>Rang</b> them');
  });

  it('offers Retry when the order has halted', async () => {
    const order = await buy();
    await updateOrder(shop.db, order.id, { status: 'capturing', haltReason: 'The gateway was down' });
    expect(await listed('status=attention')).toEqual([order.id]);
    expect((await open(order)).$('#next').text()).toMatch(/The gateway was down.*Retry/s);
    await takeNextAction(order);
    expect(await reload(shop, order)).toMatchObject({ status: 'awaiting_shipment', haltReason: null });
  });

  it('flags a hold that is about to end, until staff have dealt with it', async () => {
    const order = await buy();
    await shop.db.run(sql`
      UPDATE payment_attempts SET hold_expires_at = now() + interval '2 hours' WHERE order_id = ${order.id}`);
    await passTime(shop, 1);
    expect((await admin.get('/admin')).$('#attention').text()).toContain(
      'authorization of the payment ends soon',
    );
    await admin.submit(await open(order), '[action$=dealt-with]');
    expect(await listed('status=attention')).toEqual([]);
  });
});

describe('a gift', () => {
  it('has no prices on its packing slip, and nothing of its destination on its invoice', async () => {
    const order = await buy();
    await shop.db.run(
      sql`UPDATE orders SET gift = true, buyer_name = 'Test Giver', note = 'Use the $2 paper' WHERE id = ${order.id}`,
    );
    const slip = await open(order, '/packing-slip');
    expect(slip.text).toMatch(/12 Thimble Lane.*A gift from Test Giver/);
    expect(slip.text).not.toContain('$');
    const invoice = await open(order, '/invoice');
    expect(invoice.text).toContain('$16.00');
    expect(invoice.html).not.toMatch(/Thimble|Portland|97201|United States|555 0142|10%/);
  });
});

describe('a supplier', () => {
  let supplier: typeof admin;
  const work = ({ id }: { id: number }) => supplier.get(`/admin/fulfilment?q=${id}`);
  const slip = ({ id }: { id: number }) => supplier.get(`/admin/fulfilment/${id}/packing-slip`);

  beforeAll(async () => {
    supplier = await signedInAdmin(shop, 'supplier');
  });

  it('sees the address only while the order is to be shipped, and never the buyer’s e-mail or prices', async () => {
    const order = await buy();
    const toConfirm = await work(order);
    expect(toConfirm.text).toContain('B-1');
    expect(toConfirm.text).not.toContain('Thimble');
    expect((await slip(order)).status).toBe(404);

    await supplier.submit(toConfirm, '[action$=confirm-stock]');
    await shop.runJobs();
    const toShip = await work(order);
    for (const { text } of [toShip, await slip(order)]) {
      expect(text).toContain('Thimble');
      expect(text).not.toMatch(new RegExp(`\\$|${BUYER}`));
    }

    await supplier.submit(toShip, '[action$=ship]');
    expect((await work(order)).$('[data-order]')).toHaveLength(0);
    expect((await slip(order)).status).toBe(404);
    expect((await supplier.get(`/admin/orders/${order.id}`)).status).toBe(403);
  });

  it('is told what to collect on delivery, and is not shown unpaid orders', async () => {
    const cash = await buy({ gateway: 'cash-on-delivery' });
    await takeNextAction(cash);
    expect((await work(cash)).text).toContain('$16.00 on delivery');
    expect((await work(await buy({ gateway: 'bank-transfer' }))).$('[data-order]')).toHaveLength(0);
  });

  it('can tell the owner that an order cannot be met', async () => {
    const order = await buy();
    await supplier.submit(await work(order), '[action$=problem]', { problem: 'None left' });
    expect((await reload(shop, order)).attention).toContain('reports: None left');
    expect((await queuedMail(shop, admin.staff.email)).at(-1)?.plain).toContain('None left');
  });
});

describe('the order settings', () => {
  const shop = useShop();

  beforeEach(() => openForOrders(shop));

  const save = async (fields: Record<string, string | undefined>) => {
    const owner = await signedInAdmin(shop);
    return owner.submit(await owner.get('/admin/orders/settings'), 'main form', fields);
  };

  it('refuse a bank transfer without an account to pay into', async () => {
    expect((await save({ bankDetails: '' })).text).toContain('Say which account');
  });

  it('are saved', async () => {
    await save({ cashOnDelivery: undefined, supplierEmail: 'depot@example.com', unpaidMinutes: '30' });
    const { read } = shop.services.settings;
    expect(read(offlinePaymentSettings)).toMatchObject({ bankTransfer: true, cashOnDelivery: false });
    expect(read(orderSettings)).toMatchObject({ supplierEmail: 'depot@example.com', unpaidMinutes: 30 });
  });
});
