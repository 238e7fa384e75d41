import sql, { raw, type Sql } from 'sql-template-tag';
import type { Column, ColumnList } from '../../platform/column-list.js';

/** The parts of statements that list a table's columns. Each is shown here for `sale_price`. */

function each(
  columns: (Column & { field: string })[],
  spell: (column: Column & { field: string }) => string,
): Sql {
  return raw(columns.map(spell).join(', '));
}

/** `sale_price` */
export function names<Fields>({ columns }: ColumnList<Fields>): Sql {
  return each(columns, ({ sqlName }) => sqlName);
}

/** `sale_price AS "salePrice"` */
export function asFields<Fields>({ columns }: ColumnList<Fields>): Sql {
  return each(columns, ({ sqlName, field }) => `${sqlName} AS "${field}"`);
}

/** `"salePrice" bigint`, for `json_to_recordset`. */
export function definitions<Fields>({ columns }: ColumnList<Fields>): Sql {
  return each(columns, ({ field, sqlType }) => `"${field}" ${sqlType}`);
}

export type Patch<Fields> = { id: number } & Partial<Fields>;

/** The patches as a table named `patch`, in which `given` lists the fields that each one sets. */
export function patchTable<Fields>(list: ColumnList<Fields>, patches: Patch<Fields>[]): Sql {
  const rows = patches.map((patch) => ({ ...patch, given: list.givenIn(patch).map(({ field }) => field) }));
  return sql`json_to_recordset(${JSON.stringify(rows)}) patch (id int, given text[], ${definitions(list)})`;
}

/** Sets each column of the table named `stored` from `patchTable`, if that row's patch gives it. */
export function patchAssignments<Fields>({ columns }: ColumnList<Fields>): Sql {
  return each(
    columns,
    ({ sqlName, field }) =>
      `${sqlName} = CASE WHEN '${field}' = ANY (patch.given) THEN patch."${field}" ELSE stored.${sqlName} END`,
  );
}
