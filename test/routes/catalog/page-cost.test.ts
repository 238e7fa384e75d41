import { gzipSync } from 'node:zlib';
import pg from 'pg';
import sql from 'sql-template-tag';
import { afterEach, beforeAll, describe, expect, it, vi } from 'vitest';
import { installDemo } from '../../../src/services/demo/install.js';
import { signedInAdmin } from '../../support/admin.js';
import { signedInCustomer } from '../../support/customers.js';
import { openForOrders, placeTestOrder } from '../../support/orders.js';
import { addProducts } from '../../support/products.js';
import { useShop } from '../../support/shop.js';
import type { Visitor } from '../../support/visitor.js';

afterEach(() => vi.restoreAllMocks());

describe('pages with ten times the rows', () => {
  const shop = useShop();

  async function queriesFor(visitor: Visitor, path: string) {
    // The first visit also reads what has changed into memory.
    expect((await visitor.get(path)).status, path).toBe(200);
    // Any write on the server, even another test's, makes a page look for changes. This way it always does.
    await shop.db.run(sql`SELECT pg_current_xact_id()`);
    const query = vi.spyOn(pg.Client.prototype, 'query');
    await visitor.get(path);
    // The database's watchdog sends an empty query twice a second, whatever the page does.
    const count = query.mock.calls.filter(([text]) => text !== '').length;
    query.mockRestore();
    return count;
  }

  it('make the same number of queries', async () => {
    await openForOrders(shop);
    await addProducts(shop, [
      { name: 'Left to recommend', categories: [{ department: 'Headwear', names: ['Hats', 'Kind 0'] }] },
    ]);
    const admin = await signedInAdmin(shop);
    const customer = await signedInCustomer(shop);
    const shopper = customer.visitor;
    const pages = [
      ...[
        '/',
        '/products',
        '/departments/headwear',
        '/categories/hats/filter/size/s',
        '/search?q=hat',
        '/products/hat-0',
        '/cart',
        '/wishlist',
        '/account/orders',
        '/checkout/address',
        '/sitemap-products-1.xml',
      ].map((path) => [shopper, path] as const),
      ...[
        '',
        '/products',
        '/departments',
        '/attributes',
        '/orders',
        '/fulfilment',
        '/customers',
        '/activity',
        '/outbox',
      ].map((path) => [admin, `/admin${path}`] as const),
    ];

    async function growAndCount(from: number, to: number) {
      const sketches = Array.from({ length: to - from }, (_, at) => ({
        name: `Hat ${from + at}`,
        categories: [{ department: 'Headwear', names: ['Hats', `Kind ${from + at}`] }],
        attributes: [{ name: 'Brand', values: [`Maker ${from + at}`] }],
        optionNames: ['Size'],
        variants: [{ options: ['S'] }, { options: ['M'] }],
        related: [{ slug: 'hat-0' }],
      }));
      const products = await addProducts(shop, sketches);
      for (const { variantId } of products) {
        await placeTestOrder(shop, { lines: [{ variantId }], customerId: customer.id });
      }
      for (const { slug, variantId } of products) {
        for (const list of ['cart', 'wishlist'])
          await shopper.agent
            .post(`/${list}/add/${slug}`)
            .type('form')
            .send({ variant: variantId })
            .expect(303);
      }
      const counts: Record<string, number> = {};
      for (const [visitor, path] of pages) counts[path] = await queriesFor(visitor, path);
      return counts;
    }

    const few = await growAndCount(0, 2);
    expect(Math.min(...Object.values(few))).toBeGreaterThan(0);
    expect(await growAndCount(2, 20)).toEqual(few);
  });
});

describe("the demo's fullest listing", () => {
  const shop = useShop();
  beforeAll(() => installDemo(shop.services));

  it('is under 60 kB compressed with its styles and script, and the script under 15 kB', async () => {
    const visitor = shop.visitor();
    const page = await visitor.get('/products');
    async function weigh(selector: string) {
      const paths = new Set(
        page
          .$(selector)
          .toArray()
          .map(({ attribs }) => String(attribs.href ?? attribs.src)),
      );
      let bytes = 0;
      for (const path of paths) {
        const { text } = await visitor.agent
          .get(path)
          .buffer()
          .expect('Cache-Control', /immutable/);
        bytes += gzipSync(text).length;
        for (const [, imported] of text.matchAll(/^import .*'(.+)';$/gm))
          paths.add(new URL(String(imported), shop.url + path).pathname);
      }
      expect(paths.size).toBeGreaterThan(2);
      return bytes;
    }
    const script = await weigh('script[src]');
    expect(page.headers['content-encoding']).toBe('gzip');
    expect(script).toBeLessThan(15_000);
    expect(gzipSync(page.html).length + script + (await weigh('[rel=stylesheet]'))).toBeLessThan(60_000);
  });

  it('gives every picture its size, and loads those below the first rows lazily', async () => {
    const { $ } = await shop.visitor().get('/products');
    expect($('.card img[width][height][srcset]')).toHaveLength(24);
    expect($('.card img[loading=lazy]')).toHaveLength(18);
  });
});
