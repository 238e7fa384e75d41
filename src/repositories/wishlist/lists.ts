import sql, { type Sql } from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Shopper } from '../../domain/customers/shopper.js';
import { TO_THE_GIVER } from '../../domain/wishlist/gifts.js';
import type { WishList } from '../../domain/wishlist/wishes.js';
import { DAY, fromNow } from '../../platform/clock.js';
import { ownedBy } from '../customers/shoppers.js';
import { IS_SHOWN } from './wishes.js';

/** Where gifts from a row of `wish_lists` go, in a form that a giver may see. */
export const DESTINATION: Sql = sql`coalesce(
  (SELECT version::text FROM addresses WHERE id = wish_lists.address_id), ${TO_THE_GIVER})`;

function selectLists(condition: Sql): Sql {
  return sql`
    SELECT id, customer_id, name, share_token, address_id, ${DESTINATION} AS destination,
           (SELECT count(*) FROM wishes w WHERE list_id = wish_lists.id AND ${IS_SHOWN}) AS count
    FROM wish_lists WHERE ${condition} ORDER BY id`;
}

export function listWishLists(db: Db, shopper: Shopper): Promise<WishList[]> {
  return db.rows(selectLists(ownedBy(shopper)));
}

export function findSharedList(db: Db, token: string): Promise<WishList | undefined> {
  return db.maybe(selectLists(sql`share_token = ${token}`));
}

/** Changes to one shopper's lists take turns, which is what keeps their limits. */
export async function lockWishLists(tx: Db, shopper: Shopper): Promise<WishList[]> {
  await tx.run(
    sql`SELECT pg_advisory_xact_lock(hashtext(${`wishes of ${shopper.guestId ?? shopper.customerId}`}))`,
  );
  await tx.run(sql`UPDATE wish_lists SET updated_at = ${tx.clock.now()} WHERE ${ownedBy(shopper)}`);
  return listWishLists(tx, shopper);
}

export async function insertWishList(
  tx: Db,
  { customerId, guestId }: Shopper,
  name: string,
): Promise<number> {
  const { id } = await tx.one<{ id: number }>(sql`
    INSERT INTO wish_lists (customer_id, guest_id, name, updated_at)
    VALUES (${customerId ?? null}, ${guestId ?? null}, ${name}, ${tx.clock.now()})
    RETURNING id`);
  return id;
}

/** An address that is not the list owner's own is stored as none. */
export async function updateWishList(
  db: Db,
  id: number,
  name: string,
  addressId: number | null,
): Promise<void> {
  await db.run(sql`
    UPDATE wish_lists
    SET name = ${name},
        address_id = (SELECT id FROM addresses WHERE id = ${addressId} AND customer_id = wish_lists.customer_id)
    WHERE id = ${id}`);
}

/** A list that is already shared keeps its link. */
export async function shareWishList(db: Db, id: number, token: string): Promise<void> {
  await db.run(sql`UPDATE wish_lists SET share_token = coalesce(share_token, ${token}) WHERE id = ${id}`);
}

/** Gifts that were chosen through the link end with it, since sharing again makes another. */
export async function unshareWishList(db: Db, id: number): Promise<void> {
  await db.run(sql`UPDATE wish_lists SET share_token = NULL WHERE id = ${id}`);
}

export async function deleteWishList(db: Db, id: number): Promise<void> {
  await db.run(sql`DELETE FROM wish_lists WHERE id = ${id}`);
}

export async function deleteGuestListsOlderThan(db: Db, days: number): Promise<void> {
  await db.run(sql`
    DELETE FROM wish_lists WHERE guest_id IS NOT NULL AND updated_at < ${fromNow(db.clock, -days * DAY)}`);
}
