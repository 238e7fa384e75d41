import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import sql from 'sql-template-tag';
import { beforeAll, describe, expect, it } from 'vitest';
import { HOUR } from '../../../../src/platform/clock.js';
import { sweepPictures } from '../../../../src/services/pictures.js';
import { type Admin, signedInAdmin } from '../../../support/admin.js';
import { importText } from '../../../support/imports.js';
import { plainPicture } from '../../../support/pictures.js';
import { addProduct } from '../../../support/products.js';
import { useShop } from '../../../support/shop.js';

const shop = useShop({ IMPORT_FROM_PRIVATE_ADDRESSES: 'true' });
let admin: Admin;
beforeAll(async () => {
  admin = await signedInAdmin(shop);
});

const FORM = 'main form[method=post]';
const save = async (path: string, fields: Record<string, string>) =>
  admin.submit(await admin.get(path), FORM, fields);
const statusOf = async (address: string) => (await admin.agent.get(address)).status;
const productAt = (slug: string) =>
  shop.db.one<{ id: number; description: string }>(
    sql`SELECT id, description FROM products WHERE slug = ${slug}`,
  );

async function upload(screen: string): Promise<string> {
  const { body } = await admin.agent
    .post(`/admin/${screen}/picture/upload`)
    .field('_csrf', admin.token)
    .attach('picture', await plainPicture(40, 30).png().toBuffer(), 'a.png');
  return body.address;
}

async function sweepNextDay() {
  await shop.db.run(sql`UPDATE released_pictures SET released_at = ${new Date(Date.now() - 25 * HOUR)}`);
  await sweepPictures(shop.services);
}

describe('a page typed as plain text', () => {
  it('reopens as it was typed, and can be extended', async () => {
    const body = 'Heads <58 cm\nR&D\n\nSecond';
    const list = await save('/admin/pages/new', { title: 'Sizes', body });
    const path = String(list.$('tbody a:contains("Sizes")').attr('href'));
    expect((await admin.get(path)).$('[name=body]').val()).toBe(body);
    await save(path, { body: `${body}\n\nThird\n\nFourth` });
    expect((await shop.visitor().get('/pages/sizes')).$('.prose p')).toHaveLength(4);
  });
});

describe('a description', () => {
  it('is stored byte for byte when it was not touched', async () => {
    const { id } = await addProduct(shop, { name: 'Untouched' });
    const description = '<p>One</p>  <p>Two</p>';
    await shop.db.run(sql`UPDATE products SET description = ${description} WHERE id = ${id}`);
    await save(`/admin/products/${id}`, { tags: 'felt' });
    expect((await productAt('untouched')).description).toBe(description);
  });

  it('says that a video was left out', async () => {
    const { id } = await addProduct(shop, { name: 'Filmed' });
    const page = await save(`/admin/products/${id}`, {
      description: '<p>See</p><iframe src="/film"></iframe>',
    });
    expect(page.text).toContain('Left out of the text: videos');
  });
});

describe('a department with rich text', () => {
  it('shows it, keeps its words as plain text, and becomes plain again', async () => {
    await save('/admin/departments/new', {
      name: 'Masks',
      description: '<h2>Paper</h2><p>Light &amp; thin</p>',
    });
    const page = await shop.visitor().get('/departments/masks');
    expect(page.$('.prose h2').text()).toBe('Paper');
    expect(page.$('meta[name=description]').attr('content')).toBe('Paper Light & thin');
    const id = shop.services.navigation.current.department('masks')?.id;
    await save(`/admin/departments/${id}`, { description: '<p>One</p><p>Two</p>' });
    expect((await shop.visitor().get('/departments/masks')).$('.lead').text()).toBe('One\n\nTwo');
  });
});

describe('an uploaded picture', () => {
  it('stays while a text or a revision shows it, and goes afterwards', async () => {
    const addresses = await Promise.all(['products', 'pages', 'categories', 'products'].map(upload));
    const [inProduct, inPage, inSection] = addresses.map((address) => `<img src="${address}">`);
    const { id } = await addProduct(shop, { name: 'Illustrated' });
    await save(`/admin/products/${id}`, { description: String(inProduct) });
    const list = await save('/admin/pages/new', { title: 'Map', body: String(inPage) });
    await save('/admin/departments/new', { name: 'Capes', description: String(inSection) });
    await sweepNextDay();
    expect(await Promise.all(addresses.map(statusOf))).toEqual([200, 200, 200, 404]);

    await save(`/admin/products/${id}`, { description: '' });
    await save(String(list.$('tbody a:contains("Map")').attr('href')), { body: '' });
    await sweepNextDay();
    expect(await Promise.all(addresses.map(statusOf))).toEqual([200, 404, 200, 404]);
  });
});

describe('an imported description with pictures and a video', () => {
  it('shows copies, says what is missing, and imports again unchanged', async ({ onTestFinished }) => {
    const picture = await plainPicture(40, 30).png().toBuffer();
    const server = createServer((req, res) =>
      req.url === '/a?v=1&w=2' ? res.end(picture) : res.writeHead(404).end(),
    );
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const body = `<p>Felt<img src='${origin}/a?v=1&w=2'><img src='${origin}/gone'></p><video></video>`;
    const file = `Handle,Title,Variant Price,Body (HTML)\ntoque,Toque,5,${body}`;

    const report = await importText(shop, file, { fetchPictures: true });
    expect(report.notes).toContainEqual(
      expect.objectContaining({ message: expect.stringContaining('videos') }),
    );
    await shop.runJobs();
    await sweepNextDay();
    const shown = (await shop.visitor().get('/products/toque')).$('.product-description img');
    expect([shown.length, await statusOf(String(shown.attr('src')))]).toEqual([1, 200]);

    const editor = await admin.get(`/admin/products/${(await productAt('toque')).id}`);
    expect(editor.text).toContain('/gone is not shown yet. The server answered 404.');
    await admin.submit(editor, FORM);
    expect(await importText(shop, file)).toMatchObject({ unchanged: 1 });
  });
});
