import sql, { type Sql } from 'sql-template-tag';
import { type Db, prepared } from '../../db/database.js';
import type { Customer, SignIn } from '../../domain/customers/customer.js';
import { DAY, fromNow } from '../../platform/clock.js';
import type { Paging } from '../../platform/paging.js';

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

const CUSTOMER = sql`id, email, name, confirmed_at IS NOT NULL AS confirmed, marketing_opt_in, created_at, last_sign_in_at`;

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
    INSERT INTO customers (email, name, password_hash, marketing_opt_in, created_at)
    VALUES (${customer.email}, ${customer.name}, ${customer.passwordHash}, ${customer.marketingOptIn},
            ${db.clock.now()})
    ON CONFLICT (email) DO NOTHING
    RETURNING ${CUSTOMER}`);
}

export async function setEmail(db: Db, id: number, email: string, confirmed: boolean): Promise<void> {
  await db.run(sql`
    UPDATE customers SET email = ${email}, confirmed_at = ${confirmed ? db.clock.now() : null} WHERE id = ${id}`);
}

export async function setName(db: Db, id: number, name: string): Promise<void> {
  await db.run(sql`UPDATE customers SET name = ${name} WHERE id = ${id}`);
}

export async function setMarketingOptIn(db: Db, email: string, optIn: boolean): Promise<void> {
  await db.run(sql`UPDATE customers SET marketing_opt_in = ${optIn} WHERE email = ${email}`);
}

/** For the customer `c`. An unconfirmed address may be somebody else's, whose consent this is not. */
export const OPTED_IN = sql`c.marketing_opt_in AND c.confirmed_at IS NOT NULL`;

export async function isOptedIn(db: Db, email: string): Promise<boolean> {
  return Boolean(await db.maybe(sql`SELECT FROM customers c WHERE email = ${email} AND ${OPTED_IN}`));
}

/** Ends every sign-in, and gives the one that replaces them. */
export function setPasswordHash(db: Db, id: number, hash: string): Promise<SignIn> {
  return db.one(sql`
    UPDATE customers SET password_hash = ${hash}, sign_in_key = DEFAULT WHERE id = ${id}
    RETURNING id, sign_in_key AS key`);
}

export async function noteSignIn(db: Db, id: number): Promise<void> {
  await db.run(sql`UPDATE customers SET last_sign_in_at = ${db.clock.now()} WHERE id = ${id}`);
}

export async function deleteCustomer(db: Db, id: number): Promise<void> {
  await db.run(sql`DELETE FROM customers WHERE id = ${id}`);
}

/** Accounts that were never confirmed and never used, which anybody could have made in another's name. */
export async function deleteUnclaimedCustomers(db: Db, days: number): Promise<void> {
  await db.run(sql`
    DELETE FROM customers
    WHERE confirmed_at IS NULL AND last_sign_in_at IS NULL AND created_at < ${fromNow(db.clock, -days * DAY)}`);
}

/** For a table with `customer_id` and `email`. What a guest left under the address counts once it is confirmed. */
export function belongsTo({ id, email, confirmed }: Customer): Sql {
  return confirmed
    ? sql`(customer_id = ${id} OR (customer_id IS NULL AND email = ${email}))`
    : sql`customer_id = ${id}`;
}

export interface CustomerSearch {
  text: string;
  optedInOnly: boolean;
}

function matching({ text, optedInOnly }: CustomerSearch): Sql {
  return sql`
    (${text} = '' OR strpos(lower(unaccent(name || ' ' || email)), lower(unaccent(${text}))) > 0)
    AND (marketing_opt_in OR NOT ${optedInOnly})`;
}

export async function countCustomers(db: Db, search: CustomerSearch): Promise<number> {
  return (await db.one<{ count: number }>(sql`SELECT count(*) FROM customers WHERE ${matching(search)}`))
    .count;
}

export function listCustomers(
  db: Db,
  search: CustomerSearch,
  { pageSize, offset }: Paging,
): Promise<Customer[]> {
  return db.rows(sql`
    SELECT ${CUSTOMER} FROM customers WHERE ${matching(search)} ORDER BY id DESC LIMIT ${pageSize} OFFSET ${offset}`);
}
