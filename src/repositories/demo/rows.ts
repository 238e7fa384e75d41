import sql, { raw, type Sql } from 'sql-template-tag';
import type { Db } from '../../db/database.js';

export type DemoTable =
  | 'departments'
  | 'categories'
  | 'products'
  | 'attribute_types'
  | 'attribute_values'
  | 'pages'
  | 'synonyms'
  | 'shipping_regions'
  | 'shipping_methods'
  | 'discounts';

/** Whoever installs or removes the demo waits here for the other, and for a batch of an import. */
export async function lockDemo(tx: Db): Promise<void> {
  await tx.run(sql`SELECT pg_advisory_xact_lock(hashtext('import'))`);
}

/** A deleted product leaves its row in `listings`, so a shop that was emptied is not new. */
export async function isNewShop(db: Db): Promise<boolean> {
  const { used } = await db.one<{ used: boolean }>(sql`
    SELECT EXISTS (SELECT FROM listings)
        OR EXISTS (SELECT FROM departments)
        OR EXISTS (SELECT FROM settings WHERE section IN ('demo', 'shop')) AS used`);
  return !used;
}

/** Notes the rows of `table` that this transaction wrote as the demo's. */
export async function markDemoRows(tx: Db, table: DemoTable): Promise<void> {
  await tx.run(sql`
    INSERT INTO demo_rows (kind, row_id, original)
    SELECT ${table}, id, to_jsonb(t) - '{position,created_at,updated_at}'::text[]
    FROM ${raw(table)} t
    WHERE xmin = pg_current_xact_id()::xid`);
}

/** The ids of the demo's rows in `table` that the owner has not edited. */
export function untouchedDemoIds(table: DemoTable): Sql {
  return sql`
    SELECT t.id
    FROM ${raw(table)} t
    JOIN demo_rows d ON d.kind = ${table} AND d.row_id = t.id
    WHERE to_jsonb(t) @> d.original`;
}

export async function deleteUntouchedDemoRows(tx: Db, table: DemoTable): Promise<void> {
  await tx.run(sql`DELETE FROM ${raw(table)} WHERE id IN (${untouchedDemoIds(table)})`);
}

/** Gives back their defaults to those fields of the shop's settings that still have the demo's values. */
export async function resetDemoSettings(tx: Db, values: Record<string, string>): Promise<void> {
  await tx.run(sql`
    UPDATE settings
    SET value = value - ARRAY(SELECT demo.key FROM jsonb_each(${JSON.stringify(values)}) demo
                              WHERE settings.value -> demo.key = demo.value)
    WHERE section = 'shop'`);
}

/** Whatever is left becomes the owner's. */
export async function forgetDemoRows(tx: Db): Promise<void> {
  await tx.run(sql`DELETE FROM demo_rows`);
}
