import sql, { join, type Sql } from 'sql-template-tag';
import { type Db, prepared } from '../../db/database.js';
import { unpackIds } from '../../db/packed-ids.js';
import type { AttributeValue } from '../../domain/filters/attributes.js';
import type { ProductFacts } from '../../domain/filters/product-facts.js';
import { mayHaveConditions } from './listing-conditions.js';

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

/** The products whose listing changed after `since` or that may have one of `values`; without it, all for sale. */
export async function findListingChanges(
  db: Db,
  since: string | undefined,
  values: readonly AttributeValue[],
): Promise<ListingChanges> {
  const concerned = since ? join([changedSince(since), ...mayHaveConditions(values)], ' OR ') : sql`live`;
  const query = sql`
    SELECT pg_current_snapshot()::text AS snapshot, string_agg(int4send(product_id), '') AS ids
    FROM listings l
    WHERE ${concerned}`;
  const { snapshot, ids } = await db.one<{ snapshot: string; ids: Buffer | null }>(
    values.length === 0 ? prepared(query) : query,
  );
  return { snapshot, ids: unpackIds(ids) };
}

export async function loadProductFacts(db: Db, ids: Int32Array): Promise<ProductFacts[]> {
  const { facts } = await db.one<{ facts: string | null }>(sql`
    SELECT string_agg(coalesce(facts, '[' || product_id || ']'), ',') AS facts
    FROM listings
    WHERE product_id = ANY (${`{${ids.join()}}`}::int[])`);
  return JSON.parse(`[${facts ?? ''}]`);
}
