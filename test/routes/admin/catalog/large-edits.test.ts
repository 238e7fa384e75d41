import sql from 'sql-template-tag';
import { beforeAll, describe, expect, it } from 'vitest';
import { changeOf } from '../../../../src/domain/catalog/product-change.js';
import { THE_SHOP } from '../../../../src/domain/events.js';
import { findEdit, listSkips } from '../../../../src/repositories/catalog/edits.js';
import { pruneHistory } from '../../../../src/services/catalog/edits/prune.js';
import { continueEdit, type EditStep, startEdit } from '../../../../src/services/catalog/edits/run-edit.js';
import { writeProducts } from '../../../../src/services/catalog/write-products.js';
import { type Admin, signedInAdmin } from '../../../support/admin.js';
import { filterScreens } from '../../../support/filters.js';
import { deleteJobs } from '../../../support/job-queue.js';
import { addProducts } from '../../../support/products.js';
import { useShop } from '../../../support/shop.js';

const shop = useShop();
let admin: Admin;
let ids: number[];

beforeAll(async () => {
  admin = await signedInAdmin(shop);
  const products = await addProducts(
    shop,
    Array.from({ length: 520 }, (_, n) => ({
      name: `Hat ${n}`,
      categories: [{ department: 'Headwear', names: [n < 510 ? 'Caps' : 'Hats'] }],
      attributes: [{ name: 'Brand', values: [n < 510 ? 'Loom' : 'Weft'] }],
    })),
  );
  ids = products.map(({ id }) => id);
  await deleteJobs(shop.db);
});

async function total(path: string) {
  const page = await shop.visitor().get(path);
  expect(page.status).toBe(200);
  return Number(page.$('[data-total]').attr('data-total') ?? 0);
}

/** Were the edit to rewrite the listings, it would wait here for ever, as a checkout would wait for it. */
function whileListingsAreHeld<Value>(edit: () => Promise<Value>) {
  return shop.db.transaction(async (tx) => {
    await tx.run(sql`SELECT FROM listings FOR UPDATE`);
    await tx.run(sql`SELECT FROM variants FOR NO KEY UPDATE`);
    return edit();
  });
}

describe('an edit that reaches many products through a name', () => {
  it('takes no lock that a checkout needs, says that the shop is catching up, and then it has', async () => {
    const filters = filterScreens(shop, admin);
    const form = await admin.get(await filters.valuePath('Brand', 'Loom'));
    const renamed = await whileListingsAreHeld(() => admin.submit(form, 'main form', { name: 'Shuttle' }));
    expect(renamed.text).toContain('catching up with a large edit: 510 products to go');
    await shop.runJobs();
    expect(await total('/search?q=shuttle')).toBe(510);
    expect((await admin.get('/admin/attributes')).text).not.toContain('catching up');

    const merge = await filters.tick('Brand', ['Shuttle', 'Weft'], 'Merge');
    await whileListingsAreHeld(() => admin.submit(merge, 'main form', { other: 'Weft' }));
    const { id } = await shop.db.one<{ id: number }>(sql`SELECT id FROM categories WHERE name = 'Caps'`);
    const fold = await admin.get(`/admin/categories/${id}/merge`);
    await whileListingsAreHeld(() => admin.submit(fold, 'main form', { into: '/categories/hats' }));
    for (const path of ['/products', '/search?q=hat']) expect(await total(path)).toBe(520);
    for (const path of ['/', '/products/hat-1', '/categories/caps', '/products/filter/brand/weft'])
      expect((await shop.visitor().get(path)).status).toBe(200);

    await shop.runJobs();
    expect(await total('/categories/hats/filter/brand/weft')).toBe(520);
  });
});

describe('an edit in batches', () => {
  const edit = { kind: 'rise', title: 'Prices raised', actor: THE_SHOP };

  const raiseBy =
    (amountFor: (productId: number) => number): EditStep =>
    async (tx, { id: editId }, products) => {
      const changes = products.map(({ id, variants: [variant] }) =>
        changeOf(id, {
          variants: [
            { id: variant.id, isNew: false, fields: { price: Number(variant.price) + amountFor(id) } },
          ],
        }),
      );
      await writeProducts(tx, editId, changes);
      return [];
    };

  async function start(step: EditStep) {
    await shop.db.run(sql`UPDATE variants SET price = 1000`);
    const id = await startEdit(shop.db, edit, ids, step);
    await deleteJobs(shop.db);
    return id;
  }

  const prices = () => shop.db.rows(sql`SELECT price, count(*) FROM variants GROUP BY 1 ORDER BY 1`);

  it('raises each price once, though it dies in a batch and is then taken up twice at once', async () => {
    const step = raiseBy(() => 100);
    const id = await start(step);
    const dying: EditStep = async (tx, running, products) => {
      await step(tx, running, products);
      if (products.some((product) => product.id === ids.at(-1))) throw new Error('Killed');
      return [];
    };
    await expect(continueEdit(shop.db, id, dying)).rejects.toThrow('Killed');
    expect(await findEdit(shop.db, id)).toMatchObject({ status: 'running', handled: 400, changed: 400 });
    await Promise.all([continueEdit(shop.db, id, step), continueEdit(shop.db, id, step)]);
    expect(await prices()).toEqual([{ price: 1100, count: 520 }]);
    expect(await findEdit(shop.db, id)).toMatchObject({ status: 'done', changed: 520 });
  });

  it('skips only the product that would break a rule', async () => {
    const step = raiseBy((productId) => (productId === ids[5] ? -2000 : 100));
    const id = await start(step);
    await continueEdit(shop.db, id, step);
    expect(await prices()).toEqual([
      { price: 1000, count: 1 },
      { price: 1100, count: 519 },
    ]);
    expect(await listSkips(shop.db, id, { examples: 1 })).toMatchObject([
      { count: 1, products: [{ id: ids[5] }] },
    ]);
  });

  it('is pruned as a whole once later ones fill the history', async () => {
    const step = raiseBy(() => 1);
    await start(step);
    const id = await start(step);
    await shop.db.run(sql`UPDATE catalog_edits SET changed = 200`);
    await pruneHistory(shop.db, { days: 365, revisions: 300 });
    expect(await shop.db.rows(sql`SELECT edit_id, count(*) FROM product_revisions GROUP BY 1`)).toEqual([
      { editId: id, count: 200 },
    ]);
  });
});
