import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Successors } from '../../domain/filters/merging.js';

/** Hands each value's products, old links and old names to its successor, and deletes it. */
export async function absorbValues(tx: Db, successors: Successors): Promise<void> {
  const sourceIds = [...successors.keys()].map(({ id }) => id);
  const targetIds = [...successors.values()].map(({ id }) => id);
  const pairs = sql`unnest(${sourceIds}::int[], ${targetIds}::int[]) pair (source_id, target_id)`;
  await tx.run(sql`
    INSERT INTO associations (product_id, variant_id, value_id)
    SELECT product_id, variant_id, target_id FROM ${pairs} JOIN associations ON value_id = source_id
    ON CONFLICT DO NOTHING`);
  // One statement for all, where the cascade would run one for each value.
  await tx.run(sql`DELETE FROM associations WHERE value_id = ANY (${sourceIds}::int[])`);
  await tx.run(sql`DELETE FROM attribute_values WHERE id = ANY (${sourceIds}::int[])`);
  await tx.run(sql`
    UPDATE former_attribute_values SET successor_id = target_id FROM ${pairs} WHERE successor_id = source_id`);
}

/** Hands a filter's remaining values, old links and old names to another, and deletes it. */
export async function absorbType(
  tx: Db,
  { sourceId, targetId }: { sourceId: number; targetId: number },
  moved: readonly { id: number; slug: string }[],
): Promise<void> {
  await tx.run(sql`
    UPDATE attribute_values v SET type_id = ${targetId}, slug = moved.slug, position = 0
    FROM json_to_recordset(${JSON.stringify(moved)}) moved (id int, slug text)
    WHERE v.id = moved.id`);
  await tx.run(sql`
    UPDATE attribute_types SET filterable = true
    WHERE id = ${targetId} AND (SELECT filterable FROM attribute_types WHERE id = ${sourceId})`);
  await tx.run(sql`DELETE FROM attribute_types WHERE id = ${sourceId}`);
  await tx.run(
    sql`UPDATE former_attribute_types SET successor_id = ${targetId} WHERE successor_id = ${sourceId}`,
  );
}

/** For each value, the products that have it, drafts included. */
export async function countProductsWith(db: Db, valueIds: readonly number[]): Promise<Map<number, number>> {
  const rows = await db.rows<{ valueId: number; products: number }>(sql`
    SELECT value_id, count(DISTINCT product_id) AS products
    FROM associations WHERE value_id = ANY (${valueIds}::int[]) GROUP BY value_id`);
  return new Map(rows.map(({ valueId, products }) => [valueId, products]));
}

/** For each filter, the products that have one of its values. */
export async function countProductsUnder(db: Db, typeIds: readonly number[]): Promise<Map<number, number>> {
  const rows = await db.rows<{ typeId: number; products: number }>(sql`
    SELECT type_id, count(DISTINCT product_id) AS products
    FROM attribute_values JOIN associations ON value_id = id
    WHERE type_id = ANY (${typeIds}::int[]) GROUP BY type_id`);
  return new Map(rows.map(({ typeId, products }) => [typeId, products]));
}
