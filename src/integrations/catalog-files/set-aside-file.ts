import { BYTE_ORDER_MARK, csvLines, defused } from '../csv.js';
import { MEGABYTE, type Row } from './catalog-file.js';
import { KEY_HEADER } from './format.js';
import type { Table } from './table.js';

export const ADDED_HEADERS = [KEY_HEADER, 'Import problem'];
const MAX_SET_ASIDE_BYTES = 50 * MEGABYTE;

/** The rows that were not taken, in the file's own columns, to be corrected and imported by themselves. */
export class SetAsideFile {
  isComplete = true;
  private readonly lines: { line: number; bytes: Buffer }[] = [];
  private readonly ownColumns: number[];
  private size = 0;

  constructor(private readonly table: Pick<Table, 'header' | 'delimiter'>) {
    this.ownColumns = table.header.flatMap((name, column) => (ADDED_HEADERS.includes(name) ? [] : column));
  }

  add({ line, cells, repeatKey = '' }: Row, reason: string): void {
    this.isComplete &&= this.size < MAX_SET_ASIDE_BYTES;
    if (!this.isComplete) return;
    const bytes = this.encode(cells, [
      repeatKey,
      reason,
      ...cells.slice(this.table.header.length).filter(Boolean),
    ]);
    this.lines.push({ line, bytes });
    this.size += bytes.length;
  }

  toBuffer(): Buffer {
    const rows = this.lines.toSorted((a, b) => a.line - b.line).map(({ bytes }) => bytes);
    return Buffer.concat([
      Buffer.from(BYTE_ORDER_MARK),
      this.encode(this.table.header, ADDED_HEADERS),
      ...rows,
    ]);
  }

  private encode(cells: string[], added: string[]): Buffer {
    const row = [...this.ownColumns.map((column) => cells[column] ?? ''), ...added];
    return Buffer.from(csvLines([row.map(defused)], this.table.delimiter));
  }
}
