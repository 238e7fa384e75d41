import { randomUUID } from 'node:crypto';
import sql from 'sql-template-tag';
import { beforeAll, describe, expect, it } from 'vitest';
import { addDiscount } from '../../../src/repositories/promotions/discounts.js';
import { placeOrder } from '../../../src/services/checkout/place-order.js';
import { cancelOrder } from '../../../src/services/orders/staff-actions.js';
import {
  openForOrders,
  placeTestOrder,
  prepareOrder,
  reachReview,
  staffNamed,
  stockOf,
} from '../../support/orders.js';
import { addProduct, addProducts } from '../../support/products.js';
import { useShop } from '../../support/shop.js';

const shop = useShop();
beforeAll(() => openForOrders(shop));

function times<Result>(count: number, work: (i: number) => Promise<Result>) {
  return Promise.all(Array.from({ length: count }, (_, i) => work(i)));
}

function ordersOf({ variantId }: { variantId: number }) {
  return shop.db.rows<{ id: number; attempts: number; discount: number }>(sql`
    SELECT id, discount, (SELECT count(*) FROM payment_attempts WHERE order_id = orders.id) AS attempts
    FROM orders WHERE id IN (SELECT order_id FROM order_lines WHERE variant_id = ${variantId})`);
}

describe('50 simultaneous buyers of 5 units', () => {
  it('make exactly 5 orders, and the rest are told which item sold out', async () => {
    const hat = await addProduct(shop, { name: 'Last Hat', variants: [{ stock: 5 }] });
    const reviews = await times(50, async () => {
      const visitor = shop.visitor();
      const first = await visitor.get(`/checkout/address?buy=${hat.variantId}x1`);
      return { visitor, review: await reachReview(visitor, {}, first) };
    });
    const pages = await Promise.all(
      reviews.map(({ visitor, review }) => visitor.submit(review, '#place-order')),
    );

    expect(pages.filter(({ path }) => path.startsWith('/checkout/test-payment/'))).toHaveLength(5);
    expect(pages.filter(({ text }) => text.includes('Last Hat has just sold out'))).toHaveLength(45);
    expect([(await ordersOf(hat)).length, await stockOf(shop, hat)]).toEqual([5, 0]);
  });
});

describe('carts that hold the same items in opposite order', () => {
  it('do not deadlock, with each other or with cancellations', async () => {
    const hats = await addProducts(
      shop,
      ['A', 'B', 'C'].map((name) => ({ name, variants: [{ stock: 100 }] })),
    );
    const linesOf = (i: number) => (i % 2 ? hats : hats.toReversed());
    const earlier = await times(6, (i) => placeTestOrder(shop, { lines: linesOf(i) }));
    const ready = await times(20, (i) => prepareOrder(shop, { lines: linesOf(i) }));
    await Promise.all([
      ...ready.map((order) => placeOrder(shop.services, ...order)),
      ...earlier.map(({ id }) => cancelOrder(shop.services, { orderId: id, actor: staffNamed('staff') })),
    ]);
    expect(await Promise.all(hats.map((hat) => stockOf(shop, hat)))).toEqual([80, 80, 80]);
  });
});

describe('one cart', () => {
  it('makes one order and one payment when Pay is clicked five times at once', async () => {
    const hat = await addProduct(shop, { name: 'Clicked Hat', variants: [{ stock: 9 }] });
    const visitor = shop.visitor();
    await visitor.post(`/cart/add/${hat.slug}`);
    const review = await reachReview(visitor);
    const pages = await times(5, () => visitor.submit(review, '#place-order'));
    expect([...new Set(pages.map(({ path }) => path))]).toEqual([expect.stringContaining('/test-payment/')]);
    expect([await ordersOf(hat), await stockOf(shop, hat)]).toMatchObject([[{ attempts: 1 }], 8]);
  });

  it('makes one order from two tabs', async () => {
    const hat = await addProduct(shop, { name: 'Tabbed Hat' });
    const [source, draft, consent] = await prepareOrder(shop, { lines: [hat] });
    await times(2, () => placeOrder(shop.services, source, draft, { ...consent, key: randomUUID() }));
    expect(await ordersOf(hat)).toHaveLength(1);
  });
});

describe('simultaneous buyers of different items with one code', () => {
  it.each([
    [{ code: 'THREE', maxUses: 3 }, 3],
    [{ code: 'ONCE', maxUsesPerCustomer: 1 }, 1],
  ])('keep to the limit of %o, and cancelling frees a use', async (rule, allowed) => {
    await addDiscount(shop.db, { kind: 'amount', value: 100, ...rule });
    const hats = await addProducts(
      shop,
      [...'abcdefgh'].map((letter) => ({ name: `${rule.code} ${letter}` })),
    );
    const discountCode = rule.code;
    const ready = await Promise.all(hats.map((hat) => prepareOrder(shop, { lines: [hat], discountCode })));
    const placed = await Promise.all(ready.map((order) => placeOrder(shop.services, ...order)));
    const orders = placed.flatMap((result) => (result.ok ? [result.value] : []));
    expect(orders.map(({ discount }) => discount)).toEqual(Array(allowed).fill(100));

    await cancelOrder(shop.services, { orderId: orders[0]?.id ?? 0, actor: staffNamed('staff') });
    expect((await placeTestOrder(shop, { lines: hats, discountCode })).discount).toBe(100);
  });
});
