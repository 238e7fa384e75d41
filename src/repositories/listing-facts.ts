import sql, { type Sql } from 'sql-template-tag';
import { type Db, prepared } from '../db/database.js';
import { unpackIds } from '../db/packed-ids.js';
import type { ProductFacts } from '../domain/facet-index.js';

export interface ListingChanges {
  /** Pass it as `since` next time. */
  snapshot: string;
  ids: Int32Array;
}

/** Transactions that were running or had not begun at `snapshot`: exact, in whatever order they commit. */
export function changedSince(snapshot: string): Sql {
  return sql`
    changed_in >= pg_snapshot_xmax(${snapshot}) AND changed_in < pg_snapshot_xmax(pg_current_snapshot())
    OR changed_in = ANY (ARRAY(SELECT pg_snapshot_xip(${snapshot})))`;
}

/** The products whose listing changed after `since`, or all that are for sale. */
export async function findListingChanges(db: Db, since: string | undefined): Promise<ListingChanges> {
  const { snapshot, ids } = await db.one<{ snapshot: string; ids: Buffer | null }>(
    prepared(sql`
      SELECT pg_current_snapshot()::text AS snapshot, string_agg(int4send(product_id), '') AS ids
      FROM listings
      WHERE ${since ? changedSince(since) : sql`live`}`),
  );
  return { snapshot, ids: unpackIds(ids) };
}

export async function loadProductFacts(db: Db, ids: Int32Array): Promise<ProductFacts[]> {
  const { facts } = await db.one<{ facts: ProductFacts[] | null }>(sql`
    SELECT json_agg(json_build_array(
             product_id, rating, category_ids, shared_value_ids,
             (SELECT json_agg(ARRAY[v.price, v.weight, v.stock, v.sale] || v.value_ids::bigint[])
              FROM unnest(variants) v WHERE live)
           )) AS facts
    FROM listings
    WHERE product_id = ANY (${`{${ids.join()}}`}::int[])`);
  return facts ?? [];
}
