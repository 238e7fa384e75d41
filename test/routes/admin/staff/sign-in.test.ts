import { describe, expect, it } from 'vitest';
import { MINUTE } from '../../../../src/platform/clock.js';
import { firstAdminLink } from '../../../../src/services/staff/first-admin.js';
import { addStaff, signedInAdmin, signInStaff } from '../../../support/admin.js';
import { useShop } from '../../../support/shop.js';

const shop = useShop();

async function signIn(email: string, password: string, path = '/admin') {
  return (await signInStaff(shop, { email, password }, path)).page;
}

describe('a shop without an admin', () => {
  const shop = useShop();

  it('lets the printed link create one owner, however many use it at once', async () => {
    const path = String(await firstAdminLink(shop.services)).replace(shop.url, '');
    expect((await shop.visitor().get('/admin/setup?token=other')).status).toBe(403);
    const forms = await Promise.all(
      [shop.visitor(), shop.visitor()].map(async (visitor) => ({ visitor, page: await visitor.get(path) })),
    );
    const pages = await Promise.all(
      forms.map(({ visitor, page }, n) =>
        visitor.submit(page, 'main form', { email: `${n}@example.com`, password: 'long enough' }),
      ),
    );
    expect(pages.map(({ status }) => status).sort()).toEqual([200, 403]);
    expect((await shop.visitor().get(path)).status).toBe(403);
    expect(await firstAdminLink(shop.services)).toBeUndefined();
  });
});

describe('signing in', () => {
  it('leads on to the page that was asked for, but never off the admin', async () => {
    const { email, password } = await addStaff(shop);
    expect((await signIn(email.toUpperCase(), password, '/admin/products?q=hat')).path).toBe(
      '/admin/products?q=hat',
    );
    expect((await signIn(email, password, '/admin/sign-in?next=//elsewhere.example/admin/')).path).toBe(
      '/admin',
    );
  });

  it('answers a wrong password as it does an unknown address', async () => {
    const { email } = await addStaff(shop);
    const [known, unknown] = [await signIn(email, 'wrong'), await signIn('nobody@example.com', 'wrong')];
    expect([known.status, known.text]).toEqual([422, unknown.text]);
    expect(known.$('[name=email]').val()).toBe(email);
  });

  it('makes even the right password wait after ten wrong ones', async () => {
    const { email, password } = await addStaff(shop);
    for (let attempt = 0; attempt < 10; attempt++) await signIn(email, 'wrong');
    const page = await signIn(email, password);
    expect(page.status).toBe(429);
    expect(page.text).toContain('Try again in 15 min');
  });
});

describe('a session', () => {
  it('ends with signing out', async () => {
    const admin = await signedInAdmin(shop);
    await admin.submit(await admin.get('/admin'), '[action="/admin/sign-out"]');
    expect((await admin.get('/admin')).path).toBe('/admin/sign-in');
  });

  it('lasts while it is used, and ends after two idle hours', async () => {
    const admin = await signedInAdmin(shop);
    for (const minutes of [100, 100]) {
      shop.clock.advance(minutes * MINUTE);
      expect((await admin.get('/admin/account')).path).toBe('/admin/account');
    }
    shop.clock.advance(121 * MINUTE);
    expect((await admin.get('/admin/account')).text).toContain('signed out after two hours');
  });
});
