import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { FilterHistory } from '../../domain/filters/history.js';

export async function loadFilterHistory(db: Db): Promise<FilterHistory> {
  return {
    formerTypes: await db.rows(
      sql`SELECT id, slug, name, successor_id FROM former_attribute_types ORDER BY sequence DESC`,
    ),
    formerValues: await db.rows(sql`
      SELECT id, type_id, slug, name, lower_bound, upper_bound, successor_id
      FROM former_attribute_values ORDER BY sequence DESC`),
  };
}

/** Stores the names that an imported file says new filters and values used to have. */
export async function insertFormerNames(
  db: Db,
  table: 'attribute_types' | 'attribute_values',
  rows: readonly { id: number; formerNames?: string[] }[],
): Promise<void> {
  const names = rows.flatMap(({ id, formerNames = [] }) =>
    formerNames.toReversed().map((name) => ({ id, name })),
  );
  if (names.length === 0) return;
  const given = sql`json_to_recordset(${JSON.stringify(names)}) given (id int, name text)`;
  await db.run(
    table === 'attribute_types'
      ? sql`INSERT INTO former_attribute_types (id, slug, name, successor_id)
            SELECT id, slug, given.name, id FROM ${given} JOIN attribute_types USING (id)`
      : sql`INSERT INTO former_attribute_values (id, type_id, slug, name, successor_id)
            SELECT id, type_id, slug, given.name, id FROM ${given} JOIN attribute_values USING (id)`,
  );
}
