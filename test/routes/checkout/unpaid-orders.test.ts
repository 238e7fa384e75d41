import { randomUUID } from 'node:crypto';
import sql from 'sql-template-tag';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { lockCartOf } from '../../../src/repositories/orders/cart-lines.js';
import { lockOrder } from '../../../src/repositories/orders/orders.js';
import { mergeCarts } from '../../../src/services/cart/merge.js';
import { addCustomer, signIn } from '../../support/customers.js';
import { approve, openForOrders, passTime, placeTestOrder, reachReview } from '../../support/orders.js';
import { addProduct } from '../../support/products.js';
import { useShop } from '../../support/shop.js';
import type { Visitor } from '../../support/visitor.js';

const shop = useShop();
const REFUSAL = 'Too many orders are waiting for payment';
let hat: Awaited<ReturnType<typeof addProduct>>;

beforeAll(async () => {
  await openForOrders(shop);
  hat = await addProduct(shop, { name: 'Unpaid Hat' });
});

beforeEach(async () => void (await shop.db.run(sql`DELETE FROM orders`)));

async function placeUnpaid(visitor: Visitor) {
  await visitor.post(`/cart/add/${hat.slug}`);
  return visitor.submit(await reachReview(visitor), '#place-order');
}

function copyOrder(times: number) {
  return shop.db.run(sql`
    INSERT INTO orders (email, buyer_name, address, shipping_method, currency, goods, discount, shipping, tax,
                        total, shopper_key, network_key)
    SELECT email, buyer_name, address, shipping_method, currency, goods, discount, shipping, tax,
           total, shopper_key, network_key
    FROM orders, generate_series(1, ${times}::int)`);
}

describe('a shopper with 20 unpaid orders', () => {
  it('must settle one before the next, while their neighbour can still buy', async () => {
    const visitor = shop.visitor();
    await placeUnpaid(visitor);
    await copyOrder(18);
    const twentieth = await placeUnpaid(visitor);
    const refused = await placeUnpaid(visitor);
    expect([refused.status, refused.text]).toEqual([422, expect.stringContaining(REFUSAL)]);
    expect((await placeUnpaid(shop.visitor())).path).toContain('/test-payment/');

    await approve(visitor, twentieth);
    expect((await visitor.submit(refused, '#place-order')).path).toContain('/test-payment/');
  });
});

describe('a network with 500 unpaid orders', () => {
  it('can place no more, even in a new session', async () => {
    await placeUnpaid(shop.visitor());
    await copyOrder(498);
    expect((await placeUnpaid(shop.visitor())).path).toContain('/test-payment/');
    expect((await placeUnpaid(shop.visitor())).text).toContain(REFUSAL);
  });
});

describe('an order that is no longer unpaid', () => {
  it('forgets where it came from', async () => {
    await placeUnpaid(shop.visitor());
    await passTime(shop, 61);
    expect(await shop.db.rows(sql`SELECT status, shopper_key, network_key FROM orders`)).toEqual([
      { status: 'expired', shopperKey: null, networkKey: null },
    ]);
  });
});

describe('a guest who signs in with an order unpaid', () => {
  it('gets its lines back in the account’s cart when it expires', async () => {
    const visitor = shop.visitor();
    await placeUnpaid(visitor);
    await signIn(visitor, (await addCustomer(shop)).email);
    await passTime(shop, 61);
    expect((await visitor.get('/cart')).$('[data-line]').attr('data-line')).toBe(hat.slug);
  });

  it('does not deadlock with that expiry', async () => {
    const { id, cartId } = await placeTestOrder(shop, { lines: [hat], gateway: 'bank-transfer' });
    const guestId = randomUUID();
    await shop.db.run(sql`UPDATE carts SET guest_id = ${guestId} WHERE id = ${cartId}`);
    const customer = await addCustomer(shop);
    const waiting = sql`SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`;

    let merging: Promise<unknown> | undefined;
    await shop.db.transaction(async (expiry) => {
      const order = await lockOrder(expiry, id);
      merging = shop.db.transaction((tx) => mergeCarts(tx, guestId, customer.id)).catch((error) => error);
      await expect.poll(() => shop.db.run(waiting), { timeout: 10_000 }).toBe(1);
      if (order) await lockCartOf(expiry, order);
    });
    expect(await merging).toEqual([]);
  });
});
