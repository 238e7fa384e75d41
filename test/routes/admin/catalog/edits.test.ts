import sql from 'sql-template-tag';
import { beforeAll, describe, expect, it } from 'vitest';
import { DAY } from '../../../../src/platform/clock.js';
import { queueJob } from '../../../../src/repositories/system/jobs.js';
import { actOnProducts } from '../../../../src/services/catalog/edits/act-on-products.js';
import { changeCurrency } from '../../../../src/services/settings/currency.js';
import { type Admin, signedInAdmin } from '../../../support/admin.js';
import { lastEditId, pressUndo, storedProduct, uploadAndImport } from '../../../support/edits.js';
import { openForOrders, placeTestOrder, stockOf } from '../../../support/orders.js';
import { plainPicture } from '../../../support/pictures.js';
import { addProduct, addProducts } from '../../../support/products.js';
import { useShop } from '../../../support/shop.js';

const shop = useShop();
let admin: Admin;
beforeAll(async () => {
  admin = await signedInAdmin(shop);
  await openForOrders(shop);
});

const stored = (id: number) => storedProduct(shop, id);
const history = (id: number) => admin.get(`/admin/products/${id}/history`);

async function save(id: number, changes: Record<string, string>) {
  const page = await admin.submit(await admin.get(`/admin/products/${id}`), '#product', changes);
  expect(page.text).toContain('Saved the product');
  return lastEditId(shop);
}

async function act(q: string, operation: string) {
  return admin.submit(await admin.get(`/admin/products?q=${q}`), '#bulk', { scope: 'all', operation });
}

async function idOf(name: string) {
  return (await shop.db.maybe<{ id: number }>(sql`SELECT id FROM products WHERE name = ${name}`))?.id ?? 0;
}

describe('a bulk action', () => {
  it('counts only what it changed, and is undone in two clicks, once', async () => {
    const [shown, draft] = await addProducts(shop, [
      { name: 'Fez one' },
      { name: 'Fez two', published: false },
    ]);
    const table = await act('fez', 'unpublish');
    expect(table.text).toContain('1 product unpublished.');

    const edit = await admin.get(String(table.$('.notice a').attr('href')));
    expect(edit.text).toContain(admin.staff.email);
    expect(edit.text).toContain('Fez one Published: from yes →to no');
    const undo = await admin.submit(edit, '#outcome form');
    expect(undo.text).toContain('1 product put back.');
    expect([(await stored(shown.id)).published, (await stored(draft.id)).published]).toEqual([true, false]);

    await act('fez', 'unpublish');
    const again = await admin.post(`${edit.path}/undo`, { _csrf: admin.token });
    expect(again.path).toBe(undo.path);
    expect(again.text).toContain('nothing more was done');
    expect((await stored(shown.id)).published).toBe(false);
    expect((await admin.get('/admin/edits?q=unpublished')).text).toContain('Products unpublished Undone');
  });

  it('lists what it skipped, and why', async () => {
    await addProduct(shop, { name: 'Toque', published: false, variants: [{ price: undefined }] });
    await act('toque', 'publish');
    const { $ } = await admin.get(`/admin/edits/${await lastEditId(shop)}`);
    expect($('#left-alone li').text()).toMatch(/1 product: a price is missing.\s+Toque/);
    expect($('#outcome form')).toHaveLength(0);
  });

  it('that deletes says beforehand and afterwards that it is final', async () => {
    await addProduct(shop, { name: 'Mitre' });
    const question = await act('mitre', 'delete');
    expect(question.text).toContain('cannot be undone');
    expect((await admin.submit(question, 'main form')).$('.notice a')).toHaveLength(0);
    const refused = await admin.post(`/admin/edits/${await lastEditId(shop)}/undo`, { _csrf: admin.token });
    expect(refused.$('.notice.error').text()).toBe('Deleted products cannot be brought back.');
    expect(refused.text).toContain('Mitre Deleted');
  });

  it('on many products shows its progress, can be stopped, and is undone by a job', async () => {
    const masks = await addProducts(
      shop,
      Array.from({ length: 230 }, (_, n) => ({ name: `Mask ${n}` })),
    );
    const featured = () => shop.db.run(sql`SELECT FROM products WHERE featured_on_front`);
    const running = await act('mask', 'feature-front');
    expect(running.$('progress').attr()).toMatchObject({ value: '200', max: '230' });
    expect(running.headers.refresh).toBe('2');
    const stopped = await admin.submit(running, '#outcome form');
    await shop.runJobs();
    expect(stopped.text).toContain('Stopped part of the way 200 products changed.');
    await admin.submit(stopped, '#outcome form');
    expect(await featured()).toBe(0);

    const ids = masks.map(({ id }) => id);
    const editId = await actOnProducts(shop.db, 'feature-front', ids);
    await shop.runJobs();
    expect(await featured()).toBe(230);
    const undo = await pressUndo(admin, editId);
    expect(undo.text).toContain('Under way: 200 of 230');
    await shop.runJobs();
    expect((await admin.get(undo.path)).text).toContain('230 products put back.');
    expect(await featured()).toBe(0);
  });
});

describe('undoing an edit after life has gone on', () => {
  it('takes back each field that is as it was left, and names the others', async () => {
    const cap = await addProduct(shop, { name: 'Cap', variants: [{ stock: 5, weight: 80 }] });
    const editId = await save(cap.id, { name: 'Flat cap', 'variant.0.price': '12', 'variant.0.stock': '20' });
    await save(cap.id, { name: 'Tweed cap' });
    await placeTestOrder(shop, { lines: [{ ...cap, quantity: 3 }] });

    const { text } = await pressUndo(admin, editId);
    expect(await stored(cap.id)).toMatchObject({ name: 'Tweed cap', variants: [{ price: 1000, stock: 17 }] });
    expect(text).toContain('1 product: stock was sold since.');
    expect(text).toContain('1 product: “Name” was changed since.');
  });

  it('does not bring back stock that sold while it was not counted', async () => {
    const hood = await addProduct(shop, { name: 'Hood', variants: [{ stock: 2 }] });
    const editId = await save(hood.id, { 'variant.0.stock': '' });
    await placeTestOrder(shop, { lines: [{ ...hood, quantity: 2 }] });
    expect((await pressUndo(admin, editId)).text).toContain('stock was sold since');
    expect(await stockOf(shop, hood)).toBeNull();
  });

  it('leaves a price that would fall to its new sale price, and an address that was taken', async () => {
    const veil = await addProduct(shop, { name: 'Veil' });
    const editId = await save(veil.id, { slug: 'long-veil', 'variant.0.price': '30' });
    await save(veil.id, { 'variant.0.salePrice': '20' });
    await save((await addProduct(shop, { name: 'Wimple' })).id, { slug: 'veil' });
    const { text } = await pressUndo(admin, editId);
    expect(text).toContain('the sale price would not be below the price');
    expect(text).toContain('another product has the former address');
    expect(await stored(veil.id)).toMatchObject({ slug: 'long-veil', variants: [{ price: 3000 }] });
  });
});

describe('undoing an import', () => {
  it('deletes what it created, unless that was ordered or edited, and puts back what it changed', async () => {
    const old = await addProduct(shop, { name: 'Kepi', variants: [{ sku: 'KEPI', stock: 4 }] });
    const rows = ['Kepi,KEPI,99,40', 'Shako,SH,5,1', 'Busby,BU,5,1', 'Topee,TO,5,1', 'Turban,TU,5,1'];
    const report = await uploadAndImport(shop, admin, ['Name,SKU,Price,Stock', ...rows].join('\n'));
    await placeTestOrder(shop, {
      lines: [{ variantId: (await stored(await idOf('Shako'))).variants[0].id }],
    });
    await save(await idOf('Busby'), { 'variant.0.price': '6' });
    await pressUndo(admin, await save(await idOf('Topee'), { 'variant.0.price': '6' }));

    const edit = await admin.get(String(report.$('a:contains(Undo)').attr('href')));
    expect(edit.text).toContain('4 products created. 1 product changed.');
    expect(edit.text).toContain('It deletes for good');
    const { text } = await admin.submit(edit, '#outcome form');
    expect(text).toContain('1 product put back. 2 products deleted.');
    expect(text).toContain('1 product: ordered since being created. Shako');
    expect(text).toContain('1 product: edited since being created. Busby');
    expect([await idOf('Topee'), await idOf('Turban')]).toEqual([0, 0]);
    expect((await stored(old.id)).variants).toMatchObject([{ price: 1000, stock: 4 }]);
  });
});

describe('undoing the creation of a product', () => {
  it('keeps one that has been given a picture since', async () => {
    await uploadAndImport(shop, admin, 'Name,Price\nSombrero,5');
    const editId = await lastEditId(shop);
    await admin.agent
      .post(`/admin/products/${await idOf('Sombrero')}/pictures/upload`)
      .field('_csrf', admin.token)
      .attach('pictures', await plainPicture(80, 60, 'Red').png().toBuffer(), 'red.png');
    expect((await pressUndo(admin, editId)).text).toContain('edited since being created. Sombrero');
    expect((await admin.get(`/admin/edits/${editId}`)).text).toContain(
      'except for what it lists as left alone',
    );
  });
});

describe('a product’s history', () => {
  it('says who changed what, and restores all but the stock', async () => {
    const { id } = await addProduct(shop, {
      name: 'Beret',
      attributes: [{ name: 'Brand', values: ['Loom'] }],
      optionNames: ['Size'],
      variants: ['S', 'M'].map((size) => ({ options: [size], stock: 5 })),
    });
    await save(id, { name: '<Red> beret', 'variant.0.price': '12.50', 'variant.0.stock': '9' });
    await save(id, {
      'variant.1.remove': 'on',
      'attribute.0.values': 'Weft',
      namedCategory: 'Wool > Felted',
    });

    const page = await history(id);
    for (const words of [
      admin.staff.email,
      'Name: from Beret →to <Red> beret',
      'Price of S: from $10.00 →to $12.50',
      'Variants removed: M',
      'Attributes added: Brand: Weft',
      'Added to: Wool › Felted',
      'kept for 365 days',
    ])
      expect(page.text).toContain(words);

    expect((await admin.submit(page, 'tbody tr:last-child form')).text).toContain(
      'Restored an earlier version',
    );
    const restored = await stored(id);
    expect(restored).toMatchObject({
      name: 'Beret',
      categoryIds: [expect.any(Number)],
      variants: [
        { options: ['S'], price: 1000, stock: 9 },
        { options: ['M'], price: 1000, stock: 5 },
      ],
    });
    expect(restored.associations.map(({ name }) => name).sort()).toEqual(['Loom', 'M', 'S']);
    expect((await admin.submit(page, 'tbody form')).text).toContain('has just been changed');
  });
});

describe('old edits', () => {
  const shop = useShop();

  it('keep their amounts’ meaning when the decimals change, and are pruned after a year', async () => {
    const owner = await signedInAdmin(shop);
    const { id } = await addProduct(shop, { name: 'Boater' });
    await owner.submit(await owner.get(`/admin/products/${id}`), '#product', { 'variant.0.price': '12' });
    await changeCurrency(shop.db, 'JPY');
    const page = await owner.get(`/admin/edits/${await lastEditId(shop)}`);
    expect(page.text).toContain('from $10.00 →to $12.00');
    expect(page.text).toContain('cannot be taken back');

    shop.clock.advance(366 * DAY);
    const recent = await actOnProducts(shop.db, 'unpublish', [id]);
    await queueJob(shop.db, 'prune-history', {});
    await shop.runJobs();
    expect(await shop.db.rows(sql`SELECT id FROM catalog_edits`)).toEqual([{ id: recent }]);
    expect(await shop.db.rows(sql`SELECT edit_id FROM product_revisions`)).toEqual([{ editId: recent }]);
  });
});
