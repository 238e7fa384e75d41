import { beforeAll, describe, expect, it } from 'vitest';
import { type Admin, signedInAdmin } from '../../support/admin.js';
import { searchPage } from '../../support/search.js';
import { useShop } from '../../support/shop.js';

const shop = useShop();
let admin: Admin;

beforeAll(async () => {
  admin = await signedInAdmin(shop);
});

async function addPage(fields: { title: string } & Record<string, string | undefined>) {
  const list = await admin.submit(await admin.get('/admin/pages/new'), 'main form', fields);
  return String(list.$(`tbody a:contains("${fields.title}")`).attr('href'));
}

async function editPage(path: string, fields: Record<string, string | undefined>) {
  return admin.submit(await admin.get(path), 'main form', fields);
}

describe('a published page', () => {
  it('opens with clean HTML, is linked in the footer, and is found despite a typo', async () => {
    await addPage({ title: 'Delivery', body: 'We use a <b>courier</b>.<script>alert(1)</script>' });
    const page = await shop.visitor().get('/pages/delivery');
    expect(page.$('.prose').text()).toBe('We use a courier.');
    expect(page.$('footer a[href="/pages/delivery"]').text()).toBe('Delivery');
    for (const query of [{}, { kind: 'pages' }]) {
      expect((await searchPage(shop, 'curier', query)).$('.search-places a').attr('href')).toBe(
        '/pages/delivery',
      );
    }
  });

  it('keeps its old address when it gets a new one', async () => {
    await editPage(await addPage({ title: 'Story' }), { slug: 'Our history' });
    const { status, headers } = await shop.visitor().agent.get('/pages/story');
    expect([status, headers.location]).toEqual([301, '/pages/our-history']);
  });

  it.each(['unpublished', 'deleted'])('is gone from the shop and its search once %s', async (how) => {
    const path = await addPage({ title: `Soon ${how}`, body: 'Marmalade' });
    await (how === 'deleted' ? editPage(`${path}/delete`, {}) : editPage(path, { published: undefined }));
    expect((await shop.visitor().get(`/pages/soon-${how}`)).status).toBe(404);
    const { html } = await searchPage(shop, 'marmelade');
    expect(html).not.toMatch(/marmalade|\/pages\/soon/);
  });
});

describe('saving a page', () => {
  it('refuses an address that is taken', async () => {
    await addPage({ title: 'Returns' });
    const other = await addPage({ title: 'Refunds' });
    for (const path of ['/admin/pages/new', other]) {
      const page = await editPage(path, { title: 'Refunds', slug: 'returns' });
      expect([page.status, page.$('.field-error').text()]).toEqual([
        422,
        expect.stringContaining('Another page'),
      ]);
    }
  });

  it('tells the second of two editors, who keeps their text and can save it', async () => {
    const path = await addPage({ title: 'Terms' });
    const opened = await admin.get(path);
    await editPage(path, { body: 'First' });
    const told = await admin.submit(opened, 'main form', { body: 'Second' });
    expect(told.text).toContain('Somebody else saved this page');
    expect((await shop.visitor().get('/pages/terms')).text).toContain('First');
    await admin.submit(told, 'main form');
    expect((await shop.visitor().get('/pages/terms')).text).toContain('Second');
  });
});
