import { TOTP } from 'otpauth';
import { describe, expect, it } from 'vitest';
import { listStaff } from '../../../../src/repositories/staff/accounts.js';
import { removeStaff } from '../../../../src/services/staff/accounts.js';
import { signedInAdmin, signInStaff } from '../../../support/admin.js';
import { useShop } from '../../../support/shop.js';

const shop = useShop();

function signIn(person: { email: string; password: string }) {
  return signInStaff(shop, person, '/admin/account');
}

describe('an owner managing staff', () => {
  it('adds a supplier, who can sign in, and cannot add the address twice', async () => {
    const owner = await signedInAdmin(shop);
    const person = { email: 'depot@example.com', password: 'boxes and tape' };
    const add = async () => owner.submit(await owner.get('/admin/staff/new'), 'main form', person);
    expect((await add()).text).toContain('Created the supplier account');
    expect((await signIn(person)).page.path).toBe('/admin/account');
    expect((await add()).text).toContain('already has an account');
  });

  it('changes a colleague’s access at once', async () => {
    const [owner, other, third] = [
      await signedInAdmin(shop),
      await signedInAdmin(shop),
      await signedInAdmin(shop),
    ];
    const form = await owner.get(`/admin/staff/${other.staff.id}`);
    await owner.submit(form, 'main form', { role: 'supplier' });
    expect((await other.get('/admin/products')).status).toBe(403);
    await owner.submit(form, 'main form', { password: 'another password' });
    expect((await other.get('/admin')).path).toBe('/admin/sign-in');
    await owner.submit(await owner.get(`/admin/staff/${third.staff.id}/delete`), 'main form');
    expect((await third.get('/admin')).path).toBe('/admin/sign-in');
  });

  it('never leaves the shop without an owner', async () => {
    const owner = await signedInAdmin(shop);
    expect((await owner.post(`/admin/staff/${owner.staff.id}/delete`, { _csrf: owner.token })).status).toBe(
      403,
    );
    await Promise.all((await listStaff(shop.db)).map(({ id }) => removeStaff(shop.db, id)));
    expect(await listStaff(shop.db)).toMatchObject([{ role: 'owner' }]);
  });
});

describe('changing one’s password', () => {
  it('takes the current one, and signs out only the other devices', async () => {
    const admin = await signedInAdmin(shop, 'supplier');
    const { visitor: otherDevice } = await signIn(admin.staff);
    const form = await admin.get('/admin/account');
    const change = (currentPassword: string) =>
      admin.submit(form, 'main form', { currentPassword, newPassword: 'a fresh password' });
    expect((await change('a guess')).status).toBe(422);
    expect((await change(admin.staff.password)).path).toBe('/admin/account');
    expect((await otherDevice.get('/admin')).path).toBe('/admin/sign-in');
    expect((await signIn({ ...admin.staff, password: 'a fresh password' })).page.path).toBe('/admin/account');
  });
});

describe('an account with two-step sign-in', () => {
  async function turnOn() {
    const admin = await signedInAdmin(shop);
    const form = await admin.get('/admin/account/two-step');
    const app = new TOTP({ secret: String(form.$('[name=secret]').val()) });
    const currentPassword = admin.staff.password;
    const retry = await admin.submit(form, 'main form', { code: '12', currentPassword });
    expect(retry.status).toBe(422);
    const page = await admin.submit(retry, 'main form', { code: app.generate(), currentPassword });
    const recoveryCodes = page
      .$('main li code')
      .toArray()
      .map((code) => page.$(code).text());
    async function enter(code: string | undefined) {
      const { visitor, page } = await signIn(admin.staff);
      return visitor.submit(page, 'main form', { code });
    }
    return { admin, recoveryCodes, enter, nextCode: app.generate({ timestamp: Date.now() + 30_000 }) };
  }

  it('stays closed to the password alone, until it is turned off', async () => {
    const { admin } = await turnOn();
    const { visitor } = await signIn(admin.staff);
    expect((await visitor.get('/admin')).path).toBe('/admin/sign-in');
    await admin.submit(await admin.get('/admin/account/two-step'), 'main form', {
      currentPassword: admin.staff.password,
    });
    expect((await signIn(admin.staff)).page.path).toBe('/admin/account');
  });

  it('takes each code and each recovery code once', async () => {
    const { enter, nextCode, recoveryCodes } = await turnOn();
    for (const code of [nextCode, recoveryCodes[0]?.toUpperCase()]) {
      expect((await enter(code)).path).toBe('/admin/account');
      expect((await enter(code)).status).toBe(422);
    }
    expect((await enter(recoveryCodes[9])).text).toContain('Recovery codes left: 8');
  });

  it('waits after five wrong codes', async () => {
    const { enter, nextCode } = await turnOn();
    for (let attempt = 0; attempt < 5; attempt++) await enter('wrong');
    expect((await enter(nextCode)).status).toBe(429);
  });
});

describe('the activity log', () => {
  it('says who changed what, and holds neither refused forms nor passwords', async () => {
    const owner = await signedInAdmin(shop);
    const _csrf = owner.token;
    await owner.post('/admin/departments/new', { _csrf, name: '' });
    await owner.post('/admin/products', { _csrf, operation: 'publish' });
    await owner.post('/admin/staff/new', {
      _csrf,
      email: 'new@example.com',
      role: 'owner',
      password: 'top secret words',
    });
    const log = () => owner.get(`/admin/activity?q=${owner.staff.email}`);
    const summaries = async () => {
      const { $ } = await log();
      return $('tbody th')
        .toArray()
        .map((cell) => $(cell).text());
    };
    await expect.poll(summaries).toEqual(['Created the owner account new@example.com.', 'Signed in.']);
    expect((await log()).html).not.toContain('top secret');
  });
});
