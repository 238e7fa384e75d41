import { beforeAll, describe, expect, it } from 'vitest';
import { type Admin, signedInAdmin } from '../../support/admin.js';
import { variantsOf } from '../../support/imports.js';
import { useShop } from '../../support/shop.js';
import type { Page } from '../../support/visitor.js';

const shop = useShop();
let admin: Admin;
beforeAll(async () => {
  admin = await signedInAdmin(shop);
});

async function upload(content: string, token = admin.token) {
  const path = '/admin/imports/upload';
  return admin.follow(
    path,
    await admin.agent.post(path).field('_csrf', token).attach('file', Buffer.from(content), 'été.csv'),
  );
}

async function afterJobs(page: Page) {
  expect(page.$('progress')).toHaveLength(1);
  await shop.runJobs();
  return admin.get(page.path);
}

describe('an uploaded file', () => {
  it('is previewed, and imported only once confirmed', async () => {
    const preview = await afterJobs(await upload('Name,Price\n<Fez>,5\nCap,ask'));
    expect(preview.text).toMatch(/été\.csv.*New products ?1.*“ask” is not a price.*<Fez>/);
    expect(await variantsOf(shop, 'fez')).toEqual([]);

    const done = await afterJobs(await admin.submit(preview, '[action$=confirm]'));
    expect(done.text).toContain('The import is finished');
    expect(await variantsOf(shop, 'fez')).toMatchObject([{ price: 500 }]);
    expect((await admin.get(`${done.path}/set-aside`)).html).toContain('Cap,ask');
  });

  it('can have its columns corrected, after which the old preview no longer confirms', async () => {
    const refused = await afterJobs(await upload('What,How much\nWig,7'));
    expect(refused.text).toContain('No column for the product’s name');
    const first = await afterJobs(await admin.submit(refused, '#reading', { 'column-0': 'name' }));
    const second = await afterJobs(await admin.submit(first, '#reading', { 'column-1': 'price' }));
    expect((await admin.submit(first, '[action$=confirm]')).text).toContain('The preview has changed');
    await afterJobs(await admin.submit(second, '[action$=confirm]'));
    expect(await variantsOf(shop, 'wig')).toMatchObject([{ price: 700 }]);
  });

  it('is not imported once stopped', async () => {
    const running = await admin.submit(
      await afterJobs(await upload('Name,Price\nCape,5')),
      '[action$=confirm]',
    );
    await admin.submit(running, '[action$=stop]');
    expect((await afterJobs(running)).text).toContain('You stopped this');
    expect(await variantsOf(shop, 'cape')).toEqual([]);
  });

  it('is refused when empty, or without the form’s token', async () => {
    expect((await upload('')).status).toBe(422);
    expect((await upload('Name\nFez', 'stale')).status).toBe(403);
  });
});

describe('the export', () => {
  it('is a download', async () => {
    const { headers, html } = await admin.get('/admin/imports/export');
    expect(headers['content-disposition']).toMatch(/^attachment; filename="?products-.*\.csv/);
    expect(html).toContain('Handle,Title');
  });
});
