import sql, { type Sql } from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Shopper } from '../../domain/customers/shopper.js';
import type { WishList } from '../../domain/wishlist.js';
import { DAY, fromNow } from '../../platform/clock.js';
import { ownedBy } from '../customers/shoppers.js';
import { IS_SHOWN } from './wishes.js';

function selectLists(condition: Sql): Sql {
  return sql`
    SELECT id, customer_id, name, share_token, address_id,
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

/** What others put in their carts through the link stops being a gift, so none of it reaches the owner. */
export async function unshareWishList(db: Db, id: number): Promise<void> {
  await db.run(sql`
    WITH list AS (UPDATE wish_lists SET share_token = NULL WHERE id = ${id} RETURNING id, customer_id)
    UPDATE cart_lines SET wish_id = NULL
    FROM list, wishes, carts
    WHERE wishes.list_id = list.id AND cart_lines.wish_id = wishes.id
      AND carts.id = cart_lines.cart_id AND carts.customer_id IS DISTINCT FROM list.customer_id`);
}

export async function deleteWishList(db: Db, id: number): Promise<void> {
  await db.run(sql`DELETE FROM wish_lists WHERE id = ${id}`);
}

export async function deleteGuestListsOlderThan(db: Db, days: number): Promise<void> {
  await db.run(sql`
    DELETE FROM wish_lists WHERE guest_id IS NOT NULL AND updated_at < ${fromNow(db.clock, -days * DAY)}`);
}
