import { randomUUID } from 'node:crypto';
import type { Page } from 'playwright-core';
import type { StaffRole } from '../../src/domain/staff.js';
import { createStaff } from '../../src/services/staff/accounts.js';
import type { TestShop } from './shop.js';

export async function addStaff(shop: TestShop, role: StaffRole = 'owner') {
  const person = {
    email: `${role}-${randomUUID().slice(0, 8)}@example.com`,
    password: 'a good long password',
  };
  const staff = await createStaff(shop.services, { ...person, name: '', role });
  if (!staff.ok) throw new Error(`${person.email} was not created`);
  return { ...person, id: staff.value.id };
}

/** A new visitor asks for `path`, and gives the address and password on the page that comes. */
export async function signInStaff(
  shop: TestShop,
  { email, password }: { email: string; password: string },
  path = '/admin',
) {
  const visitor = shop.visitor();
  return { visitor, page: await visitor.submit(await visitor.get(path), 'main form', { email, password }) };
}

/** A visitor signed in to a new account, which is its `staff`. `token` is the `_csrf` for posts made by hand. */
export async function signedInAdmin(shop: TestShop, role: StaffRole = 'owner') {
  const staff = await addStaff(shop, role);
  const visitor = shop.visitor();
  const form = await visitor.get('/admin/sign-in');
  const page = await visitor.submit(form, 'main form', { email: staff.email, password: staff.password });
  if (page.path.startsWith('/admin/sign-in')) throw new Error(`Signing in failed: ${page.text}`);
  return Object.assign(visitor, { staff, token: String(form.$('[name=_csrf]').val()) });
}

export type Admin = Awaited<ReturnType<typeof signedInAdmin>>;

/** Signs a browser's page in to a new account. */
export async function signInInBrowser(shop: TestShop, page: Page, role: StaffRole = 'owner') {
  const staff = await addStaff(shop, role);
  await page.goto(`${shop.url}/admin/sign-in`);
  await page.getByLabel('E-mail').fill(staff.email);
  await page.getByLabel('Password').fill(staff.password);
  await page.getByRole('button', { name: 'Sign in' }).click();
  await page.waitForURL((url) => !url.pathname.includes('sign-in'));
  return staff;
}
