import sql, { raw } from 'sql-template-tag';
import type { Db } from '../../db/database.js';

/** What the catalogue's tables have in common: slugs, an order, and ids. */

export type SluggedTable = 'departments' | 'categories' | 'products' | 'attribute_types' | 'attribute_values';
export type OrderedTable = Exclude<SluggedTable, 'products'> | 'pictures';

export interface SlugScope {
  table: Exclude<SluggedTable, 'attribute_types' | 'attribute_values'>;
  /** The row that may keep its own slug. */
  id?: number;
}

/** The first of `candidates` that no other row has. */
export async function firstFreeSlug(
  db: Db,
  { table, id }: SlugScope,
  candidates: string[],
): Promise<string | undefined> {
  const taken = await db.rows<{ slug: string }>(sql`
    SELECT slug FROM ${raw(table)}
    WHERE slug = ANY (${candidates}::text[]) AND id <> ${id ?? 0}`);
  return candidates.find((candidate) => !taken.some(({ slug }) => slug === candidate));
}

export async function setOrder(db: Db, table: OrderedTable, ids: readonly number[]): Promise<void> {
  await db.run(sql`
    UPDATE ${raw(table)} ordered SET position = wanted.place
    FROM unnest(${ids}::int[]) WITH ORDINALITY wanted (id, place)
    WHERE ordered.id = wanted.id AND ordered.position <> wanted.place`);
}

export async function deleteRows(
  db: Db,
  table: SluggedTable | 'pictures' | 'variants',
  ids: readonly number[],
): Promise<number> {
  return ids.length === 0 ? 0 : db.run(sql`DELETE FROM ${raw(table)} WHERE id = ANY (${ids})`);
}

/** Gives rows their ids before they are stored, so that rows which point at them can go in the same batch. */
export async function assignIds(
  db: Db,
  table: SluggedTable | 'pictures' | 'variants',
  rows: { id: number }[],
): Promise<void> {
  if (rows.length === 0) return;
  const { ids } = await db.one<{ ids: number[] }>(sql`
    SELECT json_agg(nextval(source)) AS ids
    FROM (SELECT pg_get_serial_sequence(${table}, 'id')::regclass AS source OFFSET 0) sequence,
         generate_series(1, ${rows.length}::int)`);
  rows.forEach((row, index) => {
    row.id = ids[index] ?? 0;
  });
}

/** Those of the ids that exist. Nobody deletes their rows until the transaction ends. */
export async function holdRows(tx: Db, table: OrderedTable, ids: readonly number[]): Promise<Set<number>> {
  const held = await tx.rows<{ id: number }>(
    sql`SELECT id FROM ${raw(table)} WHERE id = ANY (${ids}) ORDER BY id FOR KEY SHARE`,
  );
  return new Set(held.map(({ id }) => id));
}
