import { stringify } from 'csv-stringify/sync';

/** Makes Excel read the file as UTF-8. */
export const BYTE_ORDER_MARK = '\ufeff';

/** An apostrophe keeps a spreadsheet from running the cell as a formula. Importing removes it again. */
export function defused(cell: string): string {
  return /^[=+\-@\t\r＝＋－＠]/.test(cell) ? `'${cell}` : cell;
}

export function csvLines(rows: string[][], delimiter = ','): string {
  // Quoting other delimiters too keeps a cell whole where Excel splits at semicolons.
  return stringify(rows, { delimiter, record_delimiter: 'windows', quoted_match: /[\n\r;\t]/ });
}
