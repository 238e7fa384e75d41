import sql, { type Sql } from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import { fromNow, HOUR } from '../../platform/clock.js';

export type TokenPurpose = 'confirm' | 'reset';

export interface TokenOwner {
  customerId: number;
  /** Where the link was sent. */
  email: string;
}

export async function insertToken(
  db: Db,
  token: TokenOwner & { hash: string; purpose: TokenPurpose; hours: number },
): Promise<void> {
  await db.run(sql`
    INSERT INTO customer_tokens (hash, customer_id, purpose, email, expires_at)
    VALUES (${token.hash}, ${token.customerId}, ${token.purpose}, ${token.email},
            ${fromNow(db.clock, token.hours * HOUR)})`);
}

function valid(db: Db, purpose: TokenPurpose, hash: string): Sql {
  return sql`hash = ${hash} AND purpose = ${purpose} AND expires_at > ${db.clock.now()}`;
}

export function findToken(db: Db, purpose: TokenPurpose, hash: string): Promise<TokenOwner | undefined> {
  return db.maybe(sql`SELECT customer_id, email FROM customer_tokens WHERE ${valid(db, purpose, hash)}`);
}

/** Of two requests with one token, only one gets it. */
export async function takeToken(
  tx: Db,
  purpose: TokenPurpose,
  hash: string,
): Promise<TokenOwner | undefined> {
  // The customer is locked first, or two of their links opened at once would each wait to void the other.
  await tx.run(sql`
    SELECT FROM customers WHERE id = (SELECT customer_id FROM customer_tokens WHERE hash = ${hash}) FOR UPDATE`);
  return tx.maybe(
    sql`DELETE FROM customer_tokens WHERE ${valid(tx, purpose, hash)} RETURNING customer_id, email`,
  );
}

export async function deleteTokensOf(db: Db, customerId: number): Promise<void> {
  await db.run(sql`DELETE FROM customer_tokens WHERE customer_id = ${customerId}`);
}

export async function deleteExpiredTokens(db: Db): Promise<void> {
  await db.run(sql`DELETE FROM customer_tokens WHERE expires_at < ${db.clock.now()}`);
}
