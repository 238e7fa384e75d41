import { setTimeout as sleep } from 'node:timers/promises';
import sql from 'sql-template-tag';
import type { Database } from '../../src/db/database.js';
import { offlinePaymentSettings } from '../../src/domain/payments/settings.js';
import { countSales } from '../../src/repositories/reports/sales-totals.js';
import { saveSettings } from '../../src/repositories/settings/settings.js';
import { addShippingRegion, loadShippingRegions } from '../../src/repositories/shipping.js';
import { reachReview } from '../../test/support/orders.js';
import { Visitor } from '../../test/support/visitor.js';
import { inStockItem } from './catalog.js';

const PAUSE_MS = { order: 100, edit: 50 };
const BUYERS = 4;
const ORDERS_PER_BATCH = 2000;
const LINES_PER_ORDER = 4;

/** While `work` runs, a few shoppers keep ordering through the checkout and another process keeps editing. */
export async function duringTrade<Result>(
  { db, origin, products }: { db: Database; origin: string; products: number },
  work: () => Promise<Result>,
): Promise<Result & { orders: number; edits: number }> {
  if ((await loadShippingRegions(db)).length === 0) {
    const methods = [{ name: 'Post', price: 500 }];
    await addShippingRegion(db, {
      name: 'Anywhere',
      taxRate: 0,
      places: [{ country: '*', state: '' }],
      methods,
    });
  }
  await saveSettings(db, offlinePaymentSettings, { cashOnDelivery: true });

  async function order(slug: string): Promise<void> {
    const buyer = new Visitor(origin);
    await buyer.submit(await buyer.get(`/products/${slug}`), '[data-variants]');
    const placed = await buyer.submit(await reachReview(buyer), '#place-order');
    if (placed.$('[data-order]').length === 0) throw new Error(`No order was placed: ${placed.text}`);
  }

  function edit(slug: string): Promise<unknown> {
    return db.run(sql`
      WITH product AS (UPDATE products SET tags = ARRAY[md5(random()::text)] WHERE slug = ${slug} RETURNING id)
      UPDATE variants SET price = price + 1 WHERE product_id = (TABLE product)`);
  }

  let isRunning = true;
  let turn = 0;
  async function repeat(action: (slug: string) => Promise<unknown>, pauseMs: number): Promise<number> {
    let done = 0;
    for (; isRunning; done++) {
      await action(`item-${inStockItem((turn++ * 104_729) % products)}`);
      await sleep(pauseMs);
    }
    return done;
  }

  const [result, edits, ...orders] = await Promise.all([
    work().finally(() => {
      isRunning = false;
    }),
    repeat(edit, PAUSE_MS.edit),
    ...Array.from({ length: BUYERS }, () => repeat(order, PAUSE_MS.order)),
  ]);
  return { ...result, orders: orders.reduce((sum, count) => sum + count), edits };
}

/** Writes paid orders straight into the tables until there are `lines` order lines, a few products selling most. */
export async function addOrderHistory(db: Database, products: number, lines: number): Promise<void> {
  const { count } = await db.one<{ count: number }>(sql`SELECT count(*) FROM order_lines`);
  for (let written = count; written < lines; written += ORDERS_PER_BATCH * LINES_PER_ORDER) {
    await db.transaction(async (tx) => {
      await tx.run(sql`SELECT setseed(${written / lines})`);
      // The orders are counted here in batches, and not by one job each.
      const orders = await tx.rows<{ id: number }>(sql`
        INSERT INTO orders (status, email, buyer_name, address, shipping_method, currency,
                            goods, discount, shipping, tax, total, placed_at, paid_at)
        SELECT 'completed', 'buyer' || n || '@example.com', 'Buyer', '{}', 'Post', 'USD', 4000, 0, 0, 0, 4000, moment, moment
        FROM (SELECT n, now() - random() * interval '2 years' AS moment FROM generate_series(1, ${ORDERS_PER_BATCH}) n) dated
        RETURNING id`);
      const ids = orders.map(({ id }) => id);
      await tx.run(sql`
        INSERT INTO order_lines (order_id, product_id, name, unit_price, quantity)
        SELECT order_id, (SELECT min(id) FROM products) + floor(random() ^ 4 * ${products}), 'Item', 1000, 1
        FROM unnest(${ids}::int[]) order_id, generate_series(1, ${LINES_PER_ORDER})`);
      await countSales(tx, ids);
    });
  }
}
