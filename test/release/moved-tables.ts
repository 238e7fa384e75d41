import type { Table } from './backup.js';

interface Move {
  /** Gives the released rows, under the released column names, from today's tables. */
  select: string;
  /** The rows have new ids, so neither `id` nor its sequence is compared. */
  renumbered?: boolean;
  /** Columns that were worked out from other tables, and are now worked out otherwise or not at all. */
  rederived?: string[];
}

/** Released tables that a migration has since renamed, reshaped or folded into another. */
export const MOVED_TABLES: Record<string, Move> = {
  listings: {
    select: 'TABLE listings',
    rederived: ['list_price', 'variants', 'facts', 'few_category_ids', 'changed_in'],
  },
  order_events: {
    select: `SELECT subject_id AS order_id, happened_at, actor_name AS actor, data ->> 'kind' AS kind,
                    data ->> 'detail' AS detail
             FROM events WHERE name = 'order.noted'`,
    renumbered: true,
  },
  staff_activity: {
    select: `SELECT actor_name AS staff_email, data ->> 'path' AS path, data ->> 'summary' AS summary, happened_at
             FROM events WHERE name = 'staff.acted'`,
    renumbered: true,
  },
};

export function keptColumns({ name, columns }: Table) {
  const { renumbered, rederived = [] } = MOVED_TABLES[name] ?? {};
  return columns.filter((column) => !(column === 'id' && renumbered) && !rederived.includes(column));
}

/** Selects a released table's rows, wherever they are today. */
export function releasedQuery(table: Table) {
  const columns = keptColumns(table).map((column) => `"${column}"`);
  const source = MOVED_TABLES[table.name]?.select ?? `TABLE "${table.name}"`;
  return `SELECT ${columns.join(', ')} FROM (${source}) released`;
}
