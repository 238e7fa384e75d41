import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { AttributeTypeRow, AttributeValueRow } from '../../domain/filters/attributes.js';

export type TypeDetails = Pick<AttributeTypeRow, 'slug' | 'name' | 'filterable'>;

export async function insertType(db: Db, { slug, name, filterable }: TypeDetails): Promise<number> {
  const { id } = await db.one<{ id: number }>(sql`
    INSERT INTO attribute_types (slug, name, filterable, position)
    SELECT ${slug}, ${name}, ${filterable}, coalesce(max(position), 0) + 1 FROM attribute_types WHERE field IS NULL
    RETURNING id`);
  return id;
}

export async function updateType(db: Db, id: number, { slug, name, filterable }: TypeDetails): Promise<void> {
  await db.run(
    sql`UPDATE attribute_types SET slug = ${slug}, name = ${name}, filterable = ${filterable} WHERE id = ${id}`,
  );
}

export async function isTypeNameTaken(db: Db, name: string, id = 0): Promise<boolean> {
  return Boolean(
    await db.maybe(sql`SELECT FROM attribute_types WHERE lower(name) = lower(${name}) AND id <> ${id}`),
  );
}

export async function isValueNameTaken(db: Db, typeId: number, name: string, id = 0): Promise<boolean> {
  return Boolean(
    await db.maybe(sql`
    SELECT FROM attribute_values WHERE type_id = ${typeId} AND lower(name) = lower(${name}) AND id <> ${id}`),
  );
}

/** A range goes after those that start below it. Another value goes last, or by name while the rest do. */
export async function insertValue(db: Db, row: Omit<AttributeValueRow, 'id'>): Promise<number> {
  return db.run(sql`
    INSERT INTO attribute_values (type_id, slug, name, lower_bound, upper_bound, position)
    SELECT t.id, ${row.slug}, ${row.name}, ${row.lowerBound}, ${row.upperBound}, (
      SELECT coalesce(CASE WHEN t.field IS NOT NULL THEN max(position) WHEN max(position) <> 0 THEN max(position) + 1 END, 0)
      FROM attribute_values
      WHERE type_id = t.id AND (t.field IS NULL OR coalesce(lower_bound, 0) <= ${row.lowerBound}))
    FROM attribute_types t WHERE t.id = ${row.typeId}`);
}

export async function updateValue(db: Db, row: Omit<AttributeValueRow, 'typeId'>): Promise<void> {
  await db.run(sql`
    UPDATE attribute_values
    SET slug = ${row.slug}, name = ${row.name}, lower_bound = ${row.lowerBound}, upper_bound = ${row.upperBound}
    WHERE id = ${row.id}`);
}

/** With equal positions, ranges sort by their bounds and other values by name. */
export async function forgetValueOrder(db: Db, typeId: number): Promise<void> {
  await db.run(sql`UPDATE attribute_values SET position = 0 WHERE type_id = ${typeId} AND position <> 0`);
}

export async function deleteValuesOf(db: Db, typeId: number): Promise<void> {
  await db.run(sql`DELETE FROM attribute_values WHERE type_id = ${typeId}`);
}
