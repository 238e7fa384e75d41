import sql from 'sql-template-tag';
import { type Db, prepared } from '../db/database.js';
import type { Customer, SignIn } from '../domain/customer.js';

export interface Credentials extends Customer {
  passwordHash: string;
  signInKey: string;
}

export interface NewCustomer {
  email: string;
  name: string;
  passwordHash: string;
  marketingOptIn: boolean;
}

const CUSTOMER = sql`id, email, name, confirmed_at IS NOT NULL AS confirmed, marketing_opt_in, created_at`;

export function findCustomer(db: Db, id: number): Promise<Customer | undefined> {
  return db.maybe(sql`SELECT ${CUSTOMER} FROM customers WHERE id = ${id}`);
}

export function findSignedInCustomer(db: Db, { id, key }: SignIn): Promise<Customer | undefined> {
  return db.maybe(prepared(sql`SELECT ${CUSTOMER} FROM customers WHERE id = ${id} AND sign_in_key = ${key}`));
}

export function findCredentials(db: Db, email: string): Promise<Credentials | undefined> {
  return db.maybe(sql`SELECT ${CUSTOMER}, password_hash, sign_in_key FROM customers WHERE email = ${email}`);
}

/** Undefined when the address has an account already. */
export function insertCustomer(db: Db, customer: NewCustomer): Promise<Customer | undefined> {
  return db.maybe(sql`
    INSERT INTO customers (email, name, password_hash, marketing_opt_in)
    VALUES (${customer.email}, ${customer.name}, ${customer.passwordHash}, ${customer.marketingOptIn})
    ON CONFLICT (email) DO NOTHING
    RETURNING ${CUSTOMER}`);
}

export async function confirmEmail(db: Db, id: number, email: string): Promise<void> {
  await db.run(sql`UPDATE customers SET email = ${email}, confirmed_at = now() WHERE id = ${id}`);
}
