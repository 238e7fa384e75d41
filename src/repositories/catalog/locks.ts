import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import { errorCode } from '../../platform/error-code.js';

/** During an import the tables grow faster than their statistics. */
export async function keepToIndexes(tx: Db): Promise<void> {
  await tx.run(sql`SET LOCAL enable_seqscan = off`);
}

/** Takes turns with imports and with edits in the admin. */
export async function lockCatalog(tx: Db): Promise<void> {
  await tx.run(sql`SELECT pg_advisory_xact_lock(hashtext('import'))`);
  await keepToIndexes(tx);
}

export async function lockProducts(tx: Db, ids: readonly number[]): Promise<void> {
  await tx.run(sql`SELECT FROM products WHERE id = ANY (${ids}) ORDER BY id FOR NO KEY UPDATE`);
}

/** Holds their stock still. A checkout locks variants in the same order, so neither waits in a circle. */
export async function lockVariantsOf(tx: Db, productIds: readonly number[]): Promise<void> {
  await tx.run(
    sql`SELECT FROM variants WHERE product_id = ANY (${productIds}) ORDER BY id FOR NO KEY UPDATE`,
  );
}

/** Whether somebody else's edit got in the way, so that reading the shop again and retrying will help. */
export function isConflict(error: unknown): boolean {
  const UNIQUE_FOREIGN_KEY_OR_DEADLOCK = ['23505', '23503', '40P01'];
  return UNIQUE_FOREIGN_KEY_OR_DEADLOCK.includes(errorCode(error) ?? '');
}

/** Whether a constraint, or a column's type, refused what was written. */
export function breaksRule(error: unknown): boolean {
  return /^2[23]...$/.test(errorCode(error) ?? '');
}
