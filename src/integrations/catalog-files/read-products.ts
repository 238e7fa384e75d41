import type { OutlineEntry } from '../../domain/catalog/outline.js';
import { ColumnEvidence, type DecimalMark, decideMark, isCurrencyCode } from '../../domain/import/numbers.js';
import { OwnerError } from '../../platform/owner-error.js';
import { FILE_LIMITS, type Row } from './catalog-file.js';
import { type CellContext, Cells, RowProblem, unmarked } from './cells.js';
import type { Format, FormatRecord, Group } from './format.js';
import type { ReadingChoices } from './recognise.js';
import { ADDED_HEADERS } from './set-aside-file.js';
import type { Table } from './table.js';

export interface FileRecord extends FormatRecord {
  rows: Row[];
}

export interface ReadOptions {
  currency: string;
  /** The decimals of the currency. */
  digits: number;
  decimal: ReadingChoices['decimal'];
  note(message: string, line?: number): void;
  /** `rows` are not taken because of `problem`, which is in one of them. */
  setAside(rows: Row[], problem: RowProblem): void;
}

export interface FileProducts {
  rowCount: number;
  /** Columns that hold something, but nothing that the shop keeps. */
  unusedColumns: string[];
  outline: OutlineEntry[];
  products: AsyncIterable<FileRecord>;
}

interface Survey {
  /** For each row, the number of its product; and for each product, how many rows it has. */
  groupOfRow: number[];
  groupSizes: number[];
  filled: number[];
}

/** The first reading. It refuses a broken file before anything is written, and keeps only a number for each row. */
async function survey(
  table: Table,
  format: Format,
  context: CellContext,
  decimal: ReadOptions['decimal'],
): Promise<Survey> {
  const evidence = format.numbers.flatMap(([column, kind]) =>
    column === undefined ? [] : [{ column, seen: new ColumnEvidence(kind) }],
  );
  const filled = table.header.map(() => 0);
  const marked = table.header.map(() => 0);
  const groups = new Map<string, number>();
  const numberOf = (label: string): number => groups.get(label) ?? groups.set(label, groups.size).size - 1;
  const labelled: number[] = [];
  for await (const rows of table.rows()) {
    for (const row of rows) {
      row.cells.forEach((cell, column) => {
        if (cell === '' || column >= filled.length) return;
        filled[column] = (filled[column] ?? 0) + 1;
        if (cell[0] === "'") marked[column] = (marked[column] ?? 0) + 1;
      });
      for (const { column, seen } of evidence)
        if (!row.numeric?.[column]) seen.see(unmarked(row.cells[column] ?? ''));
      labelled.push(numberOf(format.label(new Cells(row, context))));
    }
  }

  const clues = {
    columns: evidence.map(({ seen }) => seen),
    currencyDigits: context.digits,
    commaSeparated: table.delimiter === ',',
  };
  const chosen: DecimalMark | undefined = decimal && (decimal === 'comma' ? ',' : '.');
  for (const { column, seen } of evidence) context.marks.set(column, chosen ?? decideMark(seen, clues));
  filled.forEach((count, column) => {
    if (count > 1 && marked[column] === count) context.apostrophes.add(column);
  });
  const settled = [...groups.keys()].map((label) => numberOf(format.settle?.(label) ?? label));
  const groupOfRow = labelled.map((group) => settled[group] ?? group);
  const groupSizes = settled.map(() => 0);
  for (const group of groupOfRow) groupSizes[group] = (groupSizes[group] ?? 0) + 1;
  return { groupOfRow, groupSizes, filled };
}

function shapeProblem(cells: Cells, width: number): RowProblem | undefined {
  const { cells: values } = cells.row;
  if (values.length > width && values.slice(width).some(Boolean)) {
    return cells.problem(
      undefined,
      'The row has more cells than the header. A name or number with a comma in it needs quotation marks.',
    );
  }
  const long = values.findIndex((value) => value.length > FILE_LIMITS.cellCharacters);
  const limit = FILE_LIMITS.cellCharacters;
  return long < 0
    ? undefined
    : cells.problem(long, `The cell is longer than the limit of ${limit.toLocaleString('en')} characters.`);
}

function readGroup(
  group: Group,
  table: Table,
  format: Format,
  { setAside }: ReadOptions,
): FileRecord | undefined {
  const dropped: RowProblem[] = [];
  const rows = group.map(({ row }) => row);
  try {
    const misshapen = group.map((cells) => shapeProblem(cells, table.header.length)).find(Boolean);
    if (misshapen) throw misshapen;
    const record = format.read(group, (problem) => dropped.push(problem));
    for (const problem of dropped) setAside([problem.row], problem);
    return { ...record, rows: rows.filter((row) => !dropped.some((problem) => problem.row === row)) };
  } catch (error) {
    if (!(error instanceof RowProblem)) throw error;
    setAside(rows, error);
    return undefined;
  }
}

/** Gives each product as soon as its last row has been read, wherever in the file its rows are. */
async function* readGroups(
  table: Table,
  { groupOfRow, groupSizes }: Survey,
  context: CellContext,
): AsyncGenerator<Group[]> {
  const open = new Map<number, Group>();
  let index = 0;
  for await (const rows of table.rows()) {
    const complete: Group[] = [];
    for (const row of rows) {
      const number = groupOfRow[index++] ?? -1;
      const cells = new Cells(row, context);
      const group = open.get(number) ?? [cells];
      if (group[0] !== cells) group.push(cells);
      if (group.length === groupSizes[number]) {
        open.delete(number);
        complete.push(group);
      } else open.set(number, group);
    }
    yield complete;
  }
  if (index !== groupOfRow.length || open.size > 0)
    throw new OwnerError('The file changed while it was being read. Import it again.');
}

export async function readProducts(
  table: Table,
  format: Format,
  options: ReadOptions,
): Promise<FileProducts> {
  const { currency, digits, note } = options;
  const context: CellContext = { currency, digits, note, marks: new Map(), apostrophes: new Set() };
  const surveyed = await survey(table, format, context, options.decimal);
  if (surveyed.groupOfRow.length === 0) throw new OwnerError('The file has a header but no products.');
  for (const remark of table.remarks) note(remark);
  for (const [column = -1, kind] of format.numbers) {
    const code =
      kind === 'money' && table.header[column]?.match(/(?<![A-Z])[A-Z]{3}(?![A-Z])/g)?.find(isCurrencyCode);
    if (code && code !== currency)
      note(`Prices marked ${code} were taken as ${currency}, the shop’s currency, without conversion.`);
  }
  async function* products(): AsyncGenerator<FileRecord> {
    for await (const groups of readGroups(table, surveyed, context)) {
      yield* groups.flatMap((group) => readGroup(group, table, format, options) ?? []);
    }
  }
  return {
    rowCount: surveyed.groupOfRow.length,
    unusedColumns: table.header.flatMap((name, column) => {
      const isUnused =
        surveyed.filled[column] && !format.used.includes(column) && !ADDED_HEADERS.includes(name);
      return isUnused ? name || `Column ${column + 1}` : [];
    }),
    outline: format.outline ?? [],
    products: products(),
  };
}
