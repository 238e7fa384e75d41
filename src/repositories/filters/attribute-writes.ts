import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { AttributeTypeRow, AttributeValueRow } from '../../domain/filters/attributes.js';

export type TypeDetails = Pick<AttributeTypeRow, 'slug' | 'name' | 'filterable' | 'chosenDisplay'>;

export async function insertType(db: Db, type: TypeDetails): Promise<number> {
  const { id } = await db.one<{ id: number }>(sql`
    INSERT INTO attribute_types (slug, name, filterable, display, position)
    SELECT ${type.slug}, ${type.name}, ${type.filterable}, ${type.chosenDisplay ?? null}, coalesce(max(position), 0) + 1
    FROM attribute_types WHERE field IS NULL
    RETURNING id`);
  return id;
}

export async function updateType(db: Db, id: number, type: TypeDetails): Promise<void> {
  await db.run(sql`
    UPDATE attribute_types
    SET slug = ${type.slug}, name = ${type.name}, filterable = ${type.filterable}, display = ${type.chosenDisplay ?? null}
    WHERE id = ${id}`);
}

export async function isValueNameTaken(db: Db, typeId: number, name: string): Promise<boolean> {
  return Boolean(
    await db.maybe(
      sql`SELECT FROM attribute_values WHERE type_id = ${typeId} AND lower(name) = lower(${name})`,
    ),
  );
}

/** Gives its id. A range goes after those that start below it. Another value has no place set by hand. */
export async function insertValue(db: Db, row: Omit<AttributeValueRow, 'id'>): Promise<number> {
  const { id } = await db.one<{ id: number }>(sql`
    INSERT INTO attribute_values (type_id, slug, name, lower_bound, upper_bound, swatch, position)
    SELECT t.id, ${row.slug}, ${row.name}, ${row.lowerBound}, ${row.upperBound}, ${row.chosenSwatch ?? null}, (
      SELECT coalesce(max(position), 0) FROM attribute_values
      WHERE type_id = t.id AND t.field IS NOT NULL AND coalesce(lower_bound, 0) <= ${row.lowerBound})
    FROM attribute_types t WHERE t.id = ${row.typeId}
    RETURNING id`);
  return id;
}

export async function updateValue(db: Db, row: Omit<AttributeValueRow, 'typeId'>): Promise<void> {
  await db.run(sql`
    UPDATE attribute_values
    SET slug = ${row.slug}, name = ${row.name}, lower_bound = ${row.lowerBound}, upper_bound = ${row.upperBound},
        swatch = ${row.chosenSwatch ?? null}
    WHERE id = ${row.id}`);
}

/** `groups` gives values, by id, the id of the colour to be under, or null for none. */
export async function setGroups(db: Db, groups: ReadonlyMap<number, number | null>): Promise<void> {
  await db.run(sql`
    UPDATE attribute_values v SET group_id = wanted.group_id
    FROM unnest(${[...groups.keys()]}::int[], ${[...groups.values()]}::int[]) wanted (id, group_id)
    WHERE v.id = wanted.id AND v.group_id IS DISTINCT FROM wanted.group_id`);
}

/** With equal positions, ranges sort by their bounds, sizes from small to large, and other values by name. */
export async function forgetValueOrder(db: Db, typeId: number): Promise<void> {
  await db.run(sql`UPDATE attribute_values SET position = 0 WHERE type_id = ${typeId} AND position <> 0`);
}

export async function deleteValuesOf(db: Db, typeId: number): Promise<void> {
  await db.run(sql`DELETE FROM attribute_values WHERE type_id = ${typeId}`);
}
