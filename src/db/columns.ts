import sql, { join, raw, type Sql } from 'sql-template-tag';

/** Field names come from the program's own types, never from a request. */
function column(field: string): Sql {
  return raw(field.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`));
}

/** `{ paidAt: now }` gives `paid_at = $1`. */
export function assignments(changes: object): Sql {
  return join(Object.entries(changes).map(([field, value]) => sql`${column(field)} = ${value}`));
}

/** `{ paidAt: now }` gives `(paid_at) VALUES ($1)`. All rows have the same fields, in the same order. */
export function insertion(rows: readonly object[]): Sql {
  const values = rows.map((row) => sql`(${join(Object.values(row))})`);
  return sql`(${join(Object.keys(rows[0] ?? {}).map(column))}) VALUES ${join(values)}`;
}
