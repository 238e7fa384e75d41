import { randomUUID } from 'node:crypto';
import type { Address } from '../../src/domain/customers/address.js';
import { hashPassword } from '../../src/platform/passwords.js';
import { insertCustomer, setEmail } from '../../src/repositories/customers/customers.js';
import type { TestShop } from './shop.js';
import type { Visitor } from './visitor.js';

export const PASSWORD = 'correct horse battery';

export const ADDRESS: Address = {
  name: 'Test Shopper',
  line1: '12 Thimble Lane',
  line2: '',
  city: 'Portland',
  region: 'OR',
  postcode: '97201',
  country: 'US',
  phone: '+1 503 555 0142',
};

interface Sketch {
  email?: string;
  name?: string;
  marketingOptIn?: boolean;
}

/** A confirmed customer whose password is `PASSWORD`. */
export async function addCustomer({ db }: Pick<TestShop, 'db'>, sketch: Sketch = {}) {
  const customer = await insertCustomer(db, {
    email: `shopper-${randomUUID().slice(0, 8)}@example.com`,
    name: 'Test Shopper',
    marketingOptIn: false,
    passwordHash: await hashPassword(PASSWORD, 4),
    ...sketch,
  });
  if (!customer) throw new Error(`${sketch.email} has an account already`);
  await setEmail(db, customer.id, customer.email, true);
  return { ...customer, confirmed: true };
}

/** Fills in the real form, and gives the page that it leads to. */
export async function signIn(visitor: Visitor, email: string, password = PASSWORD) {
  return visitor.submit(await visitor.get('/account/sign-in'), '#sign-in', { email, password });
}

export async function signedInCustomer(shop: Pick<TestShop, 'db' | 'visitor'>, sketch: Sketch = {}) {
  const customer = await addCustomer(shop, sketch);
  const visitor = shop.visitor();
  await signIn(visitor, customer.email);
  return { ...customer, visitor };
}
