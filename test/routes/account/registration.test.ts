import { randomUUID } from 'node:crypto';
import sql from 'sql-template-tag';
import { describe, expect, it } from 'vitest';
import { allTasks } from '../../../src/jobs/index.js';
import { DAY, HOUR } from '../../../src/platform/clock.js';
import { findCredentials } from '../../../src/repositories/customers/customers.js';
import { addCustomer, PASSWORD, signedInCustomer, signIn } from '../../support/customers.js';
import { linkIn, useMailServer } from '../../support/mail.js';
import { type TestShop, useShop } from '../../support/shop.js';

async function register(shop: TestShop, email: string, fields = {}, path = '/account/register') {
  const visitor = shop.visitor();
  const form = await visitor.get(path);
  const page = await visitor.submit(form, '#register', {
    name: 'New Shopper',
    email,
    password: PASSWORD,
    ...fields,
  });
  return { visitor, page };
}

describe('with a mail server', () => {
  const smtp = useMailServer();
  const shop = useShop(() => ({ SMTP_URL: smtp().url }));

  async function lastLink(email: string, prefix: string) {
    await shop.runJobs();
    return linkIn(smtp().receivedBy(email).at(-1), prefix);
  }

  async function askForReset(email: string) {
    const visitor = shop.visitor();
    return visitor.submit(await visitor.get('/account/forgot-password'), '#forgot-password', { email });
  }

  describe('a new customer', () => {
    it('confirms, signs in and is back where they began', async () => {
      const { visitor } = await register(
        shop,
        'New@Example.com',
        {},
        '/account/register?next=/products?sort=name',
      );
      const link = await lastLink('new@example.com', '/account/confirm');
      const signInPage = await visitor.submit(await visitor.get(link), '#confirm');
      const page = await visitor.submit(signInPage, '#sign-in', {
        email: 'NEW@example.COM',
        password: PASSWORD,
      });
      expect(page.path).toBe('/products?sort=name');
      expect((await visitor.get('/account')).text).toContain('Hello, New Shopper');
      expect((await visitor.get(link)).status).toBe(410);
    });

    it('cannot sign in by merely opening the link, and is sent another', async () => {
      const { visitor } = await register(shop, 'slow@example.com');
      await visitor.get(await lastLink('slow@example.com', '/account/confirm'));
      expect((await signIn(visitor, 'slow@example.com')).text).toContain('yet to open the link');
      await shop.runJobs();
      expect(smtp().receivedBy('slow@example.com')).toHaveLength(2);
    });

    it('has a token that the database does not hold in the clear, and that resets no password', async () => {
      const { visitor } = await register(shop, 'hashed@example.com');
      const token = String((await lastLink('hashed@example.com', '/account/confirm')).split('token=')[1]);
      const stored = await shop.db.rows(
        sql`SELECT t::text FROM customer_tokens t UNION SELECT o::text FROM outbox o`,
      );
      expect(JSON.stringify(stored)).not.toContain(token);
      expect((await visitor.get(`/account/reset-password?token=${token}`)).status).toBe(410);
    });

    it('gets a rejected form back as typed, but for the password', async () => {
      const { page } = await register(shop, 'not an address', { password: 'short' });
      expect(page.status).toBe(422);
      expect(page.$('.field-error')).toHaveLength(2);
      expect(page.$('[name=email]').val()).toBe('not an address');
      expect(page.$('[name=password]').attr('value')).toBeUndefined();
    });

    it('is forgotten after a month without confirming', async () => {
      await register(shop, 'unclaimed@example.com');
      const { email } = await addCustomer(shop);
      shop.clock.advance(31 * DAY);
      const prune = allTasks(shop.services).find(({ name }) => name === 'prune-accounts');
      await prune?.run({}, { number: 1, isLast: false });
      expect(await findCredentials(shop.db, 'unclaimed@example.com')).toBeUndefined();
      expect(await findCredentials(shop.db, email)).toBeDefined();
    });
  });

  describe('an address that has an account', () => {
    it('gets the same replies as one that has none', async () => {
      const replies = async (email: string) =>
        [
          await signIn(shop.visitor(), email, 'wrong'),
          await askForReset(email),
          (await register(shop, email, { password: 'a stranger’s choice' })).page,
          await signIn(shop.visitor(), email, 'a stranger’s choice'),
        ].map(({ status, path, text }) => ({ status, path, text }));
      expect(await replies((await addCustomer(shop)).email)).toEqual(await replies('stranger@example.com'));
    });

    it('keeps its password when registered again, and is told', async () => {
      const { email } = await addCustomer(shop);
      await register(shop, email.toUpperCase(), { password: 'another password' });
      await shop.runJobs();
      expect(smtp().receivedBy(email)).toMatchObject([{ subject: 'You already have an account' }]);
      expect((await signIn(shop.visitor(), email)).path).toBe('/account');
    });
  });

  describe('a forgotten password', () => {
    it('is replaced through a link that works once, which ends other sign-ins', async () => {
      const { email, visitor: elsewhere } = await signedInCustomer(shop);
      await askForReset(email);
      const visitor = shop.visitor();
      const form = await visitor.get(await lastLink(email, '/account/reset-password'));
      const replies = await Promise.all(
        [randomUUID(), randomUUID()].map((_key) =>
          visitor.submit(form, '#reset-password', { password: 'a new password', _key }),
        ),
      );
      expect(replies.map(({ status }) => status).sort()).toEqual([200, 410]);
      expect((await elsewhere.get('/account')).path).toContain('/account/sign-in');
      expect((await signIn(shop.visitor(), email)).status).toBe(422);
      expect((await signIn(shop.visitor(), email, 'a new password')).path).toBe('/account');
    });

    it('cannot be replaced once the link has expired', async () => {
      const { email } = await addCustomer(shop);
      await askForReset(email);
      const visitor = shop.visitor();
      const form = await visitor.get(await lastLink(email, '/account/reset-password'));
      shop.clock.advance(2 * HOUR);
      expect((await visitor.submit(form, '#reset-password', { password: 'a new password' })).status).toBe(
        410,
      );
    });

    it('sends at most five links an hour', async () => {
      const { email } = await addCustomer(shop);
      for (let sent = 0; sent < 5; sent++) await askForReset(email);
      expect((await askForReset(email)).status).toBe(429);
    });
  });

  describe('a change of e-mail address', () => {
    async function change(to: string) {
      const customer = await signedInCustomer(shop);
      const { visitor } = customer;
      const page = await visitor.submit(await visitor.get('/account/details'), '#details', {
        email: to,
        currentPassword: PASSWORD,
      });
      expect(page.text).toContain('Your address changes once you open the link');
      expect(page.$('[name=email]').val()).toBe(customer.email);
      return { ...customer, form: await visitor.get(await lastLink(to, '/account/confirm')) };
    }

    it('happens when the new address confirms, and the old one is told', async () => {
      const { visitor, form, email } = await change('moved@example.com');
      expect((await visitor.submit(form, '#confirm')).text).toContain('signed in as moved@example.com');
      await shop.runJobs();
      expect(smtp().receivedBy(email)).toMatchObject([{ subject: 'Your e-mail address was changed' }]);
    });

    it('to one that is taken is refused only to the reader of its link', async () => {
      const { visitor, form } = await change((await addCustomer(shop)).email);
      expect((await visitor.submit(form, '#confirm')).status).toBe(409);
    });

    it('is called off by a new password', async () => {
      const { visitor, form } = await change('called-off@example.com');
      await visitor.submit(await visitor.get('/account/details'), '#password', {
        currentPassword: PASSWORD,
        password: 'a new password',
      });
      expect((await visitor.submit(form, '#confirm')).status).toBe(410);
    });
  });
});

describe('without a mail server', () => {
  const shop = useShop();

  it('a new customer signs in without confirming', async () => {
    const { visitor, page } = await register(shop, 'quick@example.com', { marketingOptIn: 'on' });
    expect(
      (await visitor.submit(page, '#sign-in', { email: 'quick@example.com', password: PASSWORD })).path,
    ).toBe('/account');
    expect(await findCredentials(shop.db, 'quick@example.com')).toMatchObject({
      confirmed: false,
      marketingOptIn: true,
    });
  });

  it('a changed address takes effect at once, unconfirmed', async () => {
    const { visitor } = await signedInCustomer(shop);
    await visitor.submit(await visitor.get('/account/details'), '#details', {
      email: 'now@example.com',
      currentPassword: PASSWORD,
    });
    expect(await findCredentials(shop.db, 'now@example.com')).toMatchObject({ confirmed: false });
  });
});
