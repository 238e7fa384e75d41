import sql from 'sql-template-tag';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { HOUR } from '../../src/platform/clock.js';
import { queueJob } from '../../src/repositories/system/jobs.js';
import { AmazonStandIn } from '../stand-ins/amazon.js';
import { signedInAdmin } from '../support/admin.js';
import { addProducts } from '../support/products.js';
import { type TestShop, useShop } from '../support/shop.js';

const DISCLOSURE = 'As an Amazon Associate I earn from qualifying purchases.';
const SETTINGS = { enabled: 'on', title: 'Hat <care>', keywords: 'hat box', tag: 'hats-20' };

async function save(shop: TestShop, changes = {}) {
  const admin = await signedInAdmin(shop);
  const page = await admin.submit(await admin.get('/admin/partner'), 'main form', {
    ...SETTINGS,
    ...changes,
  });
  return { admin, page };
}

describe('a shop with Amazon credentials', () => {
  const amazon = new AmazonStandIn();
  beforeAll(async () => void (await amazon.listen()));
  afterAll(() => amazon.close());
  const shop = useShop(() => amazon.environment);
  let admin: Awaited<ReturnType<typeof signedInAdmin>>;

  const department = () => shop.visitor().get('/partner');

  async function onSchedule() {
    await queueJob(shop.db, 'schedule-partner-refresh', {});
    await shop.runJobs();
  }

  beforeEach(async () => {
    amazon.recover();
    amazon.stock(3);
    ({ admin } = await save(shop));
    await shop.runJobs();
  });

  it('links the department from other pages, and shows dated prices and the disclosure without calling Amazon', async () => {
    const calls = amazon.requests.length;
    expect((await shop.visitor().get('/')).$('header a[href="/partner"]').text()).toBe('Hat <care>');
    const { $, text, headers } = await department();
    expect($('.card')).toHaveLength(3);
    expect($('.card .button').attr()).toMatchObject({
      href: 'https://www.amazon.com/dp/B000000001?tag=hats-20',
      rel: expect.stringContaining('sponsored'),
    });
    for (const words of [DISCLOSURE, 'Prices as of', 'Hat box 1', 'Boxes & Co', '$19.99'])
      expect(text).toContain(words);
    expect(headers['content-security-policy']).toContain(`img-src 'self' data: ${amazon.url};`);
    expect(amazon.requests).toHaveLength(calls);
  });

  it('follows Amazon on its schedule', async () => {
    amazon.items = [{ itemInfo: { title: { displayValue: '<b>Brush</b>\u0000' } } }];
    await onSchedule();
    expect((await department()).$('.card-name').text()).toBe('<b>Brush</b>');
  });

  it('keeps its items through an outage and tells the owner, until Amazon is back', async () => {
    amazon.faultFor = () => 'error';
    await onSchedule();
    expect((await department()).$('.price')).toHaveLength(3);
    expect((await admin.get('/admin/partner')).text).toContain('HTTP 500');
    amazon.recover();
    await onSchedule();
    expect((await admin.get('/admin/partner')).text).not.toContain('failed');
  });

  it('hides prices after an hour and items after a day, and then deletes them', async () => {
    shop.clock.advance(HOUR);
    const { $, text } = await department();
    expect([$('.card').length, $('.price').length, text.includes('Prices as of')]).toEqual([3, 0, false]);
    shop.clock.advance(23 * HOUR);
    expect((await department()).text).toContain('Nothing here just now');
    amazon.faultFor = () => 'throttle';
    await onSchedule();
    expect(await shop.db.rows(sql`SELECT items FROM partner_shelf`)).toEqual([{ items: [] }]);
  });

  it('never shows links with a tag that the owner has replaced', async () => {
    await save(shop, { tag: 'other-20' });
    expect((await department()).html).not.toContain('hats-20');
    await shop.runJobs();
    expect((await department()).html).toContain('tag=other-20');
  });

  it('has no page, link or calls once it is turned off', async () => {
    const calls = amazon.requests.length;
    await save(shop, { enabled: undefined });
    await onSchedule();
    const { status, $ } = await department();
    expect([status, $('a[href="/partner"]').length, amazon.requests.length]).toEqual([404, 0, calls]);
  });

  it('returns a form with a faulty tag as it was typed', async () => {
    const { page } = await save(shop, { tag: 'my tag' });
    expect([page.status, page.$('[name=tag]').val()]).toEqual([422, 'my tag']);
    expect(page.text).toContain('Enter your associate tag');
    expect(page.html).not.toContain(amazon.environment.AMAZON_CREDENTIAL_SECRET);
  });
});

describe('a shop without Amazon credentials', () => {
  const shop = useShop();

  it('keeps the department off, and tells the owner what to set', async () => {
    const { page } = await save(shop);
    await shop.runJobs();
    expect(page.$('#state').text()).toMatch(/Off.*AMAZON_CREDENTIAL_ID/s);
    expect((await shop.visitor().get('/partner')).status).toBe(404);
  });

  it.each([
    ['tagged', 'https://www.amazon.co.uk/dp/B000000001?tag=hats-21', true],
    ['untagged', 'https://www.amazon.co.uk/dp/B000000001', false],
    ['elsewhere', 'https://hats.example/amazon.com/?tag=red', false],
  ])('discloses on an external product only a link that earns: %s', async (slug, url, earns) => {
    await addProducts(shop, [{ name: slug, externalUrl: url }]);
    const { text } = await shop.visitor().get(`/products/${slug}`);
    expect(text).toContain('Buy at');
    expect(text.includes(DISCLOSURE)).toBe(earns);
  });
});
