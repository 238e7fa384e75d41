import sql, { type Sql } from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import { type Address, MAX_SAVED_ADDRESSES, type SavedAddress } from '../../domain/customers/address.js';

/** Every query names the customer, so an id alone reaches nobody else's address. */

const PARTS = sql`name, line1, line2, city, region, postcode, country, phone`;

function partsOf(a: Address): Sql {
  return sql`${a.name}, ${a.line1}, ${a.line2}, ${a.city}, ${a.region}, ${a.postcode}, ${a.country}, ${a.phone}`;
}

/** The default comes first. */
export function listAddresses(db: Db, customerId: number): Promise<SavedAddress[]> {
  return db.rows(sql`
    SELECT id, ${PARTS} FROM addresses WHERE customer_id = ${customerId}
    ORDER BY preferred_at DESC NULLS LAST, id`);
}

export function findAddress(db: Db, customerId: number, id: number): Promise<SavedAddress | undefined> {
  return db.maybe(sql`SELECT id, ${PARTS} FROM addresses WHERE customer_id = ${customerId} AND id = ${id}`);
}

/** The id of the new entry, or of an equal one that is there already. Undefined when the book is full. */
export async function saveAddress(db: Db, customerId: number, address: Address): Promise<number | undefined> {
  const saved = await db.maybe<{ id: number }>(sql`
    WITH equal AS (
      SELECT id FROM addresses WHERE customer_id = ${customerId} AND (${PARTS}) = (${partsOf(address)})
    ), added AS (
      INSERT INTO addresses (customer_id, ${PARTS})
      SELECT ${customerId}, ${partsOf(address)}
      WHERE NOT EXISTS (TABLE equal)
        AND (SELECT count(*) FROM addresses WHERE customer_id = ${customerId}) < ${MAX_SAVED_ADDRESSES}
      RETURNING id
    )
    TABLE equal UNION ALL TABLE added`);
  return saved?.id;
}

/** False when it was the same already. */
export async function updateAddress(
  db: Db,
  customerId: number,
  id: number,
  address: Address,
): Promise<boolean> {
  const changed = await db.run(sql`
    UPDATE addresses SET (${PARTS}) = (${partsOf(address)}), version = DEFAULT
    WHERE customer_id = ${customerId} AND id = ${id} AND (${PARTS}) <> (${partsOf(address)})`);
  return changed > 0;
}

export async function makeDefaultAddress(db: Db, customerId: number, id: number): Promise<void> {
  await db.run(
    sql`UPDATE addresses SET preferred_at = ${db.clock.now()} WHERE customer_id = ${customerId} AND id = ${id}`,
  );
}

export async function deleteAddress(db: Db, customerId: number, id: number): Promise<void> {
  await db.run(sql`DELETE FROM addresses WHERE customer_id = ${customerId} AND id = ${id}`);
}
