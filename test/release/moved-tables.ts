import type { Table } from './backup.js';

interface Move {
  /** Gives the released rows, under the released column names, from today's tables. */
  select: string;
  /** The rows have new ids, so neither `id` nor its sequence is compared. */
  renumbered?: boolean;
}

/**
 * Released tables that a migration has since renamed, reshaped or folded into another. For example:
 *
 *     synonyms: { select: "SELECT words AS phrases FROM word_groups WHERE kind = 'synonym'", renumbered: true },
 */
export const MOVED_TABLES: Record<string, Move> = {};

export function keptColumns({ name, columns }: Table) {
  return columns.filter((column) => !(column === 'id' && MOVED_TABLES[name]?.renumbered));
}

/** Selects a released table's rows, wherever they are today. */
export function releasedQuery(table: Table) {
  const columns = keptColumns(table).map((column) => `"${column}"`);
  const source = MOVED_TABLES[table.name]?.select ?? `TABLE "${table.name}"`;
  return `SELECT ${columns.join(', ')} FROM (${source}) released`;
}
