import sql, { type Sql } from 'sql-template-tag';
import type { Db } from '../../db/database.js';

/** The `id` of every product related to one in the `int[]` expression. */
export function relatedTo(productIds: Sql): Sql {
  return sql`
    SELECT high_id AS id FROM related_products WHERE low_id = ANY (${productIds})
    UNION
    SELECT low_id FROM related_products WHERE high_id = ANY (${productIds})`;
}

export async function relatedIds(db: Db, productId: number): Promise<number[]> {
  const rows = await db.rows<{ id: number }>(relatedTo(sql`${[productId]}::int[]`));
  return rows.map(({ id }) => id);
}

/** Does nothing when either product is gone, or both are the same. */
export async function relate(db: Db, oneId: number, otherId: number): Promise<void> {
  await db.run(sql`
    INSERT INTO related_products (low_id, high_id)
    SELECT min(id), max(id) FROM (SELECT id FROM products WHERE id IN (${oneId}, ${otherId}) FOR KEY SHARE) pair
    HAVING count(*) = 2
    ON CONFLICT DO NOTHING`);
}

export async function unrelate(db: Db, oneId: number, otherId: number): Promise<void> {
  await db.run(sql`
    DELETE FROM related_products WHERE low_id = ${Math.min(oneId, otherId)} AND high_id = ${Math.max(oneId, otherId)}`);
}

/** Passes over a pair that `relate` would. */
export async function relateMany(db: Db, pairs: [number, number][]): Promise<void> {
  await db.run(sql`
    INSERT INTO related_products (low_id, high_id)
    SELECT least(a, b), greatest(a, b)
    FROM unnest(${pairs.map(([a]) => a)}::int[], ${pairs.map(([, b]) => b)}::int[]) pair (a, b)
    WHERE a <> b AND (SELECT count(*) FROM products WHERE id IN (a, b)) = 2
    ON CONFLICT DO NOTHING`);
}
