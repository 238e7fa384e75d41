import sql from 'sql-template-tag';
import { beforeAll, describe, expect, it } from 'vitest';
import type { Database } from '../../../src/db/database.js';
import { importText, variantsOf } from '../../support/imports.js';
import { approve, openForOrders, orderOn, placeTestOrder, reachReview } from '../../support/orders.js';
import { addProduct } from '../../support/products.js';
import { type TestShop, useShop } from '../../support/shop.js';

const MORE_THAN_A_BATCH = 600;
const HAS_WRITTEN_VARIANTS = sql`SELECT FROM variants WHERE xmin = pg_current_xact_id()::xid LIMIT 1`;

const shop = useShop();
beforeAll(() => openForOrders(shop));

/** The shop as an import sees it, with `interruption` run once, when its first batch is about to commit. */
function interrupted(interruption: () => Promise<void>): TestShop {
  const waiting = [interruption];
  const db: Database = {
    ...shop.db,
    transaction: (work, options) =>
      shop.db.transaction(async (tx) => {
        const result = await work(tx);
        if (await tx.maybe(HAS_WRITTEN_VARIANTS)) await waiting.pop()?.();
        return result;
      }, options),
  };
  return { ...shop, services: { ...shop.services, db } };
}

describe('a shop whose import is in the middle of a batch', () => {
  it('takes an order from cart to payment', async () => {
    await addProduct(shop, { name: 'Fez', variants: [{ stock: 5 }] });
    const seen: unknown[] = [];
    const importing = interrupted(async () => {
      const visitor = shop.visitor();
      await visitor.post('/cart/add/fez', {});
      const gatewayPage = await visitor.submit(await reachReview(visitor), '#place-order', {
        gateway: 'test',
      });
      const order = await orderOn(shop, await approve(visitor, gatewayPage));
      seen.push(order.status, (await visitor.get('/products/toque')).status);
    });

    expect(await importText(importing, 'Name,Category,Price\nToque,Hats,12')).toMatchObject({ created: 1 });
    expect(seen).toEqual(['awaiting_stock', 404]);
    expect(await variantsOf(shop, 'fez')).toMatchObject([{ stock: 4 }]);
  });

  it('keeps the sale of a product whose price a later batch changes', async () => {
    const cap = await addProduct(shop, { name: 'Cap', variants: [{ sku: 'CAP', stock: 5 }] });
    const others = Array.from({ length: MORE_THAN_A_BATCH }, (_, number) => `Hat ${number},H${number},10`);
    const importing = interrupted(async () => void (await placeTestOrder(shop, { lines: [cap] })));

    await importText(importing, ['Name,SKU,Price', ...others, 'Cap,CAP,15'].join('\n'));
    expect(await variantsOf(shop, 'cap')).toMatchObject([{ price: 1500, stock: 4 }]);
  });
});
