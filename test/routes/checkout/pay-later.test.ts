import { randomUUID } from 'node:crypto';
import { afterEach, beforeAll, describe, expect, it } from 'vitest';
import { orderSettings } from '../../../src/domain/orders/settings.js';
import { saveSettings } from '../../../src/repositories/settings/settings.js';
import { markTransferReceived } from '../../../src/services/orders/staff-actions.js';
import { signedInAdmin } from '../../support/admin.js';
import { openForOrders, orderOn, passTime, reachReview, staffNamed, stockOf } from '../../support/orders.js';
import { addProduct } from '../../support/products.js';
import { useShop } from '../../support/shop.js';
import type { Visitor } from '../../support/visitor.js';

const shop = useShop({ TRUST_PROXY: '1' });
let buyers = 0;

beforeAll(() => openForOrders(shop));
afterEach(() => saveSettings(shop.db, orderSettings, { maxUnpaidUnits: 50, maxUnpaidValue: null }));

function buyerAt(network = `10.1.0.${++buyers}`) {
  const visitor = shop.visitor();
  visitor.agent.set('X-Forwarded-For', network);
  return visitor;
}

async function order(
  visitor: Visitor,
  slug: string,
  quantity: number,
  gateway: string,
  email = `${randomUUID()}@example.com`,
) {
  const first = await visitor.post(`/checkout/buy-now/${slug}`, { quantity });
  return visitor.submit(await reachReview(visitor, { email }, first), '#place-order', { gateway });
}

const addHat = (stock: number | null = 500) =>
  addProduct(shop, { name: `Hat ${randomUUID()}`, variants: [{ stock }] });

describe.each(['bank-transfer', 'cash-on-delivery'])('a buyer who pays by %s', (gateway) => {
  it('cannot take all the stock, in one order or several', async () => {
    const [hat, visitor] = [await addHat(), buyerAt()];
    expect((await order(visitor, hat.slug, 500, gateway)).text).toContain('at most 50 items');
    expect((await order(visitor, hat.slug, 30, gateway)).path).toMatch(/^\/orders\//);
    expect((await order(visitor, hat.slug, 21, gateway)).status).toBe(422);
    expect(await stockOf(shop, hat)).toBe(470);
  });

  it('cannot pass the cap by changing from a card afterwards', async () => {
    const [hat, visitor] = [await addHat(), buyerAt()];
    const unpaid = await visitor.submit(await order(visitor, hat.slug, 500, 'test'), '[value=decline]');
    expect((await visitor.submit(unpaid, '#pay', { gateway })).text).toContain('at most 50 items');
    await passTime(shop, 61);
    expect(await stockOf(shop, hat)).toBe(500);
  });
});

describe('the cap on units', () => {
  it('follows an e-mail address to another network, and is freed when the money comes', async () => {
    const hat = await addHat();
    const first = await orderOn(
      shop,
      await order(buyerAt(), hat.slug, 50, 'bank-transfer', 'same@example.com'),
    );
    const again = () => order(buyerAt(), hat.slug, 1, 'bank-transfer', 'same@example.com');
    expect((await again()).status).toBe(422);
    await markTransferReceived(shop.services, { orderId: first.id, actor: staffNamed('Staff') });
    expect((await again()).status).toBe(200);
  });

  it('lets one network have five buyers’ worth, even when they order at once', async () => {
    const hat = await addHat();
    const pages = await Promise.all(
      Array.from({ length: 7 }, () => order(buyerAt('10.2.0.1'), hat.slug, 50, 'cash-on-delivery')),
    );
    const orders = await Promise.all(
      pages.filter(({ status }) => status === 200).map((page) => orderOn(shop, page)),
    );
    expect(orders.filter(({ paidAt }) => paidAt)).toHaveLength(5);
  });

  it('does not count goods without a stock count', async () => {
    expect((await order(buyerAt(), (await addHat(null)).slug, 500, 'bank-transfer')).status).toBe(200);
  });
});

describe('the owner', () => {
  it('can lift the cap on units and cap the value, which a released form leaves alone', async () => {
    const admin = await signedInAdmin(shop);
    const page = await admin.get('/admin/orders/settings');
    await admin.submit(page, 'main form', { maxUnpaidUnits: '', maxUnpaidValue: 1000 });
    await admin.submit(page, 'main form', { maxUnpaidUnits: undefined, maxUnpaidValue: undefined });
    const hat = await addHat();
    expect((await order(buyerAt(), hat.slug, 100, 'bank-transfer')).text).toContain('at most $1,000.00');
    expect((await order(buyerAt(), hat.slug, 80, 'bank-transfer')).status).toBe(200);
  });
});
