import sql from 'sql-template-tag';
import { beforeEach, describe, expect, it } from 'vitest';
import { recordEvent } from '../../src/repositories/events/events.js';
import { queueJob } from '../../src/repositories/system/jobs.js';
import { removeSampleOrders } from '../../src/services/demo/orders.js';
import { cancelOrder } from '../../src/services/orders/staff-actions.js';
import { listedSlugs } from '../support/listing-page.js';
import { staffNamed } from '../support/orders.js';
import { addProducts } from '../support/products.js';
import { useShop } from '../support/shop.js';
import type { Page } from '../support/visitor.js';

const shop = useShop();
const props = [{ department: 'Props', names: ['Props'] }];
const recommended = ({ $ }: Page) =>
  $('#recommended .card-name')
    .toArray()
    .map((name) => $(name).text());
const open = (path: string) => shop.visitor().get(path);

async function order(slugs: string[], { paid = true, quantity = 1 } = {}) {
  const { id } = await shop.db.one<{ id: number }>(sql`
    WITH placed AS (
      INSERT INTO orders (email, buyer_name, address, shipping_method, currency, goods, discount, shipping, tax, total, paid_at)
      VALUES ('buyer@example.com', 'Buyer', '{}', 'Post', 'USD', 0, 0, 0, 0, 0, CASE WHEN ${paid} THEN now() END)
      RETURNING id
    )
    INSERT INTO order_lines (order_id, product_id, name, unit_price, quantity)
    SELECT placed.id, p.id, p.name, 0, ${quantity} FROM placed, products p WHERE p.slug = ANY (${slugs})
    RETURNING order_id AS id`);
  if (paid) await recordEvent(shop.db, 'order.paid', id, { late: false, needsStockCheck: false });
  await shop.runJobs();
  return id;
}

beforeEach(async () => {
  await shop.db.run(sql`DELETE FROM orders`);
  await shop.db.run(sql`DELETE FROM products`);
  await addProducts(shop, [
    { name: 'Top hat' },
    { name: 'Bowler' },
    { name: 'Fez' },
    { name: 'Cane', categories: props },
    { name: 'Wand', categories: props },
    { name: 'Dove', categories: props, related: [{ slug: 'top-hat' }] },
    { name: 'Rabbit', categories: props, variants: [{ stock: 0 }] },
    { name: 'Saw', categories: props, published: false },
  ]);
});

describe('a product that nobody has bought', () => {
  it('falls back on related products, then on its category', async () => {
    const cart = await shop.visitor().post('/cart/add/top-hat');
    expect(recommended(cart)).toEqual(['Dove', 'Bowler', 'Fez']);
    expect(cart.text).not.toContain('Customers also bought');
  });
});

describe('a product with orders', () => {
  let withWand: number;

  beforeEach(async () => {
    await order(['top-hat', 'cane', 'rabbit', 'saw']);
    await order(['top-hat', 'wand', 'rabbit', 'saw']);
    withWand = await order(['top-hat', 'wand'], { quantity: 5 });
    for (const _ of [1, 2]) await order(['top-hat', 'cane'], { paid: false });
  });

  it('shows what is most often in the same paid orders, leaving out the unavailable', async () => {
    const page = await open('/products/top-hat');
    expect(recommended(page)).toEqual(['Wand', 'Cane', 'Bowler', 'Fez']);
    expect(page.text).toContain('Customers also bought');
  });

  it("leaves out the cart's own", async () => {
    const visitor = shop.visitor();
    await visitor.post('/cart/add/wand');
    expect(recommended(await visitor.post('/cart/add/top-hat'))).toEqual(['Cane', 'Dove', 'Bowler', 'Fez']);
  });

  it('is sorted by its sales, counted once however often the job runs', async () => {
    await queueJob(shop.db, 'count-sales', { orderId: withWand });
    await shop.runJobs();
    expect(listedSlugs(await open('/products?sort=popular')).slice(0, 4)).toEqual([
      'top-hat',
      'wand',
      'rabbit',
      'cane',
    ]);
    expect(await shop.db.one(sql`SELECT max(units_sold) FROM product_scores`)).toEqual({ max: 7 });
  });

  it('forgets orders that are cancelled or deleted', async () => {
    await shop.db.run(sql`UPDATE orders SET status = 'awaiting_stock' WHERE id = ${withWand}`);
    await cancelOrder(shop.services, { orderId: withWand, actor: staffNamed('Staff') });
    await shop.db.run(sql`UPDATE orders SET sample = true WHERE id = ${withWand - 1}`);
    await shop.db.transaction(removeSampleOrders);
    await shop.runJobs();
    expect(recommended(await open('/products/top-hat'))).toEqual(['Cane', 'Bowler', 'Fez']);
    expect(await shop.db.one(sql`SELECT max(units_sold) FROM product_scores`)).toEqual({ max: 1 });
  });
});

describe('a product in two categories', () => {
  it('fills its shelf from the first before the second', async () => {
    const [veils, masks] = ['Veils', 'Masks'].map((name) => ({ department: 'Props', names: [name] }));
    await addProducts(shop, [
      { name: 'Veil 1', categories: [veils] },
      ...[1, 2, 3, 4].map((number) => ({ name: `Mask ${number}`, categories: [masks] })),
      { name: 'Veil 2', categories: [veils] },
      { name: 'Domino', categories: [veils, masks] },
    ]);
    expect(recommended(await open('/products/domino'))).toEqual([
      'Veil 1',
      'Veil 2',
      'Mask 1',
      'Mask 2',
      'Mask 3',
    ]);
  });
});
