import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { request } from 'node:http';
import { TOTP } from 'otpauth';
import sql from 'sql-template-tag';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createApp } from '../../../src/app.js';
import { listen } from '../../../src/commands/http-server.js';
import { openShop } from '../../../src/commands/open-shop.js';
import { claimOrRepeat } from '../../../src/services/system/answered-posts.js';
import { filesIn } from '../../locales/sources.js';
import { signedInAdmin } from '../../support/admin.js';
import { PASSWORD, signedInCustomer } from '../../support/customers.js';
import { lines } from '../../support/listing-page.js';
import { linkIn, queuedMail } from '../../support/mail.js';
import { addProduct } from '../../support/products.js';
import { useShop } from '../../support/shop.js';
import type { Page, Visitor } from '../../support/visitor.js';

const shop = useShop();

const departmentsNamed = (name: string) => shop.db.run(sql`SELECT FROM departments WHERE name = ${name}`);

function fieldsOf({ $ }: Page, selector: string, changes: Record<string, string> = {}) {
  const fields = $(selector)
    .first()
    .closest('form')
    .serializeArray()
    .map(({ name, value }) => [name, value]);
  return { ...Object.fromEntries(fields), ...changes };
}

async function cookiesOf(visitor: Visitor) {
  return String((await visitor.agent.get('/admin/account')).request.cookies);
}

describe('a form that is sent twice', () => {
  it('acts once in two processes, and is logged once', async () => {
    const other = await openShop(shop.services.config, String(shop.services.config.databaseUrl));
    const server = await listen({ host: '127.0.0.1', port: 0 }, createApp(other.services));
    onTestFinished(() => server.drain().then(other.close));
    const admin = await signedInAdmin(shop);
    const fields = fieldsOf(await admin.get('/admin/departments/new'), 'main form', { name: 'Capes' });
    const cookie = await cookiesOf(admin);

    const answers = await Promise.all(
      [shop.url, `http://127.0.0.1:${server.port}`, shop.url].map((url) =>
        fetch(`${url}/admin/departments/new`, {
          method: 'POST',
          headers: { cookie },
          body: new URLSearchParams(fields),
          redirect: 'manual',
        }),
      ),
    );
    expect(answers.map(({ status }) => status)).toEqual([303, 303, 303]);
    expect(await departmentsNamed('Capes')).toBe(1);
    await expect.poll(async () => (await admin.get('/admin/activity?q=Capes')).$('tbody tr').length).toBe(1);
  });

  it('gives the second click the answer and the session that the first one dropped', async () => {
    const { slug } = await addProduct(shop, { name: 'Fez' });
    const guest = shop.visitor();
    const fields = fieldsOf(await guest.get(`/products/${slug}`), 'form.buy');

    await shop.db.transaction(async (tx) => {
      await tx.run(sql`LOCK TABLE cart_lines`);
      const first = request(`${shop.url}/cart/add/${slug}`, {
        method: 'POST',
        headers: { 'content-type': 'application/x-www-form-urlencoded' },
      });
      first.end(String(new URLSearchParams(fields)));
      await expect
        .poll(() =>
          shop.db.run(sql`SELECT FROM pg_locks WHERE relation = 'cart_lines'::regclass AND NOT granted`),
        )
        .toBe(1);
      await once(first.destroy(), 'error');
    });
    const cart = await guest.post(`/cart/add/${slug}`, fields);
    expect([lines(cart), cart.text]).toEqual([[['fez', 1]], expect.stringContaining('Fez is in your cart')]);
    expect(await shop.db.run(sql`SELECT FROM cart_lines WHERE seen_name = 'Fez'`)).toBe(1);
  });

  it('shows the recovery codes again, to that browser alone, and stores none of them readably', async () => {
    const admin = await signedInAdmin(shop);
    const page = await admin.get('/admin/account/two-step');
    const code = new TOTP({ secret: String(page.$('[name=secret]').val()) }).generate();
    const fields = fieldsOf(page, 'main form', { code, currentPassword: admin.staff.password });
    const answers = await Promise.all([1, 2].map(() => admin.post(page.path, fields)));
    const codes = answers.map(({ text }) => text.match(/(\w{4}-){3}\w{4}/g));
    expect(codes[0]).toHaveLength(10);
    expect(codes[1]).toEqual(codes[0]);
    expect((await admin.get('/admin/account')).path).toBe('/admin/account');

    expect((await (await signedInAdmin(shop)).post(page.path, fields)).status).toBe(403);
    const stored = await shop.db.rows<{ answer: Buffer }>(sql`SELECT answer FROM answered_posts`);
    expect(stored.map(({ answer }) => String(answer)).join()).not.toContain(codes[0]?.[0]);
  });

  it('changes a password once, with one mail, and stays signed in', async () => {
    const { visitor, email } = await signedInCustomer(shop);
    const page = await visitor.get('/account/details');
    const changes = { currentPassword: PASSWORD, password: 'another long password' };
    for (const _ of [1, 2])
      expect((await visitor.submit(page, '#password', changes)).text).toContain('Your password is changed');
    expect(await queuedMail(shop, email)).toHaveLength(1);
  });

  it('registers once, with one mail, and confirms without an error', async () => {
    const visitor = shop.visitor();
    const form = await visitor.get('/account/register');
    const details = { name: 'Sample', email: 'twice@example.com', password: PASSWORD };
    await Promise.all([1, 2].map(() => visitor.submit(form, '#register', details)));
    const mails = await queuedMail(shop, details.email);
    expect(mails).toHaveLength(1);
    const confirm = await visitor.get(linkIn(mails[0], '/account/confirm'));
    for (const _ of [1, 2])
      expect((await visitor.submit(confirm, '#confirm')).text).toContain('is confirmed');
  });
});

describe('a post is a new one', () => {
  it('when the form was refused, or has been changed', async () => {
    const admin = await signedInAdmin(shop);
    const page = await admin.get('/admin/departments/new');
    expect((await admin.submit(page, 'main form', { name: '' })).status).toBe(422);
    for (const name of ['Masks', 'Wigs']) await admin.submit(page, 'main form', { name });
    expect([await departmentsNamed('Masks'), await departmentsNamed('Wigs')]).toEqual([1, 1]);
  });

  it.each([undefined, 'short'])('when its key is %s', async (_key) => {
    const { slug } = await addProduct(shop, { name: `Beret ${_key}` });
    const guest = shop.visitor();
    await guest.post(`/cart/add/${slug}`, { _key });
    expect(lines(await guest.post(`/cart/add/${slug}`, { _key }))).toEqual([[slug, 2]]);
  });

  it('when the process that took the first has died', async () => {
    const post = randomUUID();
    expect(await claimOrRepeat(shop.services, post)).toMatchObject({ value: { claim: expect.anything() } });
    await shop.db.run(sql`UPDATE answered_posts SET expires_at = now() WHERE answer IS NULL`);
    expect(await claimOrRepeat(shop.services, post)).toMatchObject({ value: { claim: expect.anything() } });
  });
});

describe('the keys', () => {
  it('cost a shopper who only browses no cookie and no row', async () => {
    const { slug } = await addProduct(shop, { name: 'Cloche' });
    const rows = () => shop.db.run(sql`SELECT FROM answered_posts UNION ALL SELECT FROM sessions`);
    const before = await rows();
    for (const path of ['/products', `/products/${slug}`]) {
      const page = await shop.visitor().get(path);
      expect([page.$('[name=_key]').length > 0, page.headers['set-cookie']]).toEqual([true, undefined]);
    }
    expect(await rows()).toBeLessThanOrEqual(before);
  });

  it('are in every form that posts to the shop, but for the one that mail programs send too', () => {
    const lacking = filesIn('views', '.njk').filter(({ source }) =>
      source
        .match(/<form[^>]*method="post".*?<\/form>/gs)
        ?.some((form) => !/form-key|formKey\(\)|token\.njk|value-fields/.test(form)),
    );
    expect(lacking.map(({ file }) => file)).toEqual([
      'views/account/unsubscribe.njk',
      'views/checkout/hand-over.njk',
    ]);
  });
});
