import { OwnerError } from '../../platform/owner-error.js';
import { type CatalogFile, FILE_LIMITS, type Row, readHead, TOO_LARGE } from './catalog-file.js';
import { csvRows, DELIMITERS, dialectOf, sampleRows } from './csv.js';
import { asUtf8, detectEncoding } from './encoding.js';
import { readSheets } from './workbook.js';

/** A file as a header and rows, whatever it was saved as. */
export interface Table {
  header: string[];
  /** The first rows, for recognising the format. */
  sample: Row[];
  /** Absent for a workbook. */
  delimiter?: string;
  /** What was assumed in order to read the file. */
  remarks: string[];
  /** Every row that is not empty, with its cells trimmed. */
  rows(): AsyncIterable<Row[]>;
}

export interface TableOptions {
  encoding?: string;
  locale: string;
  /** How many of these cells are the name of a known column. */
  countKnown(cells: string[]): number;
}

const SAMPLE_ROWS = 60;
const HEADER_SEARCH_ROWS = 25;
const HEAD_BYTES = 256 * 1024;
const OLD_EXCEL = 'd0cf11e0';
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what it removes
const INVISIBLE = /[\0-\x08\x0e-\x1f\u200b\ufeff]/g;

/** What stands around a table that was copied from a chat or a README. */
const CODE_FENCE = /^```\w*$/;

function tidy(rows: Row[]): Row[] {
  for (const { cells } of rows) {
    cells.forEach((cell, index) => {
      if (cell !== '') cells[index] = cell.replace(INVISIBLE, '').trim().normalize();
    });
  }
  return rows.filter(({ cells }) => cells.some((cell) => cell !== '' && !CODE_FENCE.test(cell)));
}

interface HeaderChoice {
  header: Row;
  sample: Row[];
  score: number;
}

/** The header is the early row with the most known names, or else the fullest. A title may stand above it. */
function findHeader(allRows: Row[], { countKnown }: TableOptions): HeaderChoice | undefined {
  const rows = tidy(allRows);
  const candidates = rows.slice(0, HEADER_SEARCH_ROWS).map((header, index) => {
    const names = header.cells
      .slice(0, FILE_LIMITS.columns)
      .filter((cell) => cell !== '' && cell.length <= 200);
    const known = countKnown(names);
    const hasFigures = names.some((name) => /^[\d.,]+$/.test(name));
    // Data can look like a name by chance ("Type", "Size"), so one known name counts for little.
    const score = (known > 1 ? known * 1000 : known / 2) + (hasFigures ? 0 : names.length);
    return { header, sample: rows.slice(index + 1), score };
  });
  return best(candidates);
}

function best<Choice extends { score: number }>(choices: (Choice | undefined)[]): Choice | undefined {
  return choices.reduce(
    (leader, choice) => (choice && (!leader || choice.score > leader.score) ? choice : leader),
    undefined,
  );
}

function tableBelow(
  choice: HeaderChoice | undefined,
  allRows: () => AsyncIterable<Row[]>,
): Omit<Table, 'remarks'> {
  if (!choice) throw new OwnerError('The file is empty.');
  const { line, cells } = choice.header;
  const header = cells.slice(0, cells.findLastIndex(Boolean) + 1);
  if (header.length > FILE_LIMITS.columns)
    throw new OwnerError(`The file has more than the limit of ${FILE_LIMITS.columns} columns.`);
  // Files that were joined end to end repeat their header.
  const isData = (row: Row): boolean =>
    row.line > line && header.some((name, index) => row.cells[index] !== name);
  return {
    header,
    sample: choice.sample,
    async *rows(): AsyncGenerator<Row[]> {
      let count = 0;
      for await (const some of allRows()) {
        const rows = tidy(some).filter(isData);
        count += rows.length;
        if (count > FILE_LIMITS.rows)
          throw new OwnerError(
            `The file has more than the limit of ${FILE_LIMITS.rows.toLocaleString('en')} rows.`,
          );
        yield rows;
      }
    },
  };
}

async function workbookTable(file: CatalogFile, options: TableOptions): Promise<Table> {
  const sheets = (await readSheets(file)).flatMap((sheet) => {
    const choice = findHeader(sheet.rows.slice(0, SAMPLE_ROWS), options);
    return choice ? [{ ...choice, sheet }] : [];
  });
  const chosen = best(sheets);
  const rows = chosen?.sheet.rows ?? [];
  const others = sheets.filter((other) => other !== chosen).map(({ sheet }) => `“${sheet.name}”`);
  return {
    ...tableBelow(chosen, async function* () {
      for (let start = 0; start < rows.length; start += 200) {
        await new Promise((resolve) => setImmediate(resolve));
        yield rows.slice(start, start + 200);
      }
    }),
    remarks:
      others.length > 0 ? [`Only the sheet “${chosen?.sheet.name}” was read, not ${others.join(', ')}.`] : [],
  };
}

async function textTable(file: CatalogFile, head: Buffer, options: TableOptions): Promise<Table> {
  const encoding = options.encoding
    ? { name: options.encoding.toLowerCase(), guessed: false }
    : await detectEncoding(file, head, options.locale);
  const utf8 = (): AsyncIterable<Buffer> => asUtf8(file, encoding.name);
  const text = (await readHead({ ...file, read: utf8 }, HEAD_BYTES)).toString();
  if (/^\s*(<[?!a-z]|[[{]\s*["{]|%PDF)/i.test(text))
    throw new OwnerError(
      'This is not a CSV, TSV or .xlsx file. Open it in a spreadsheet program and save it as one.',
    );
  const chosen = best(
    DELIMITERS.map((delimiter) => {
      const dialect = dialectOf(text, delimiter);
      const choice = findHeader(sampleRows(text, dialect, SAMPLE_ROWS), options);
      return choice && { ...choice, dialect };
    }),
  );
  const dialect = chosen?.dialect ?? dialectOf(text, ',');
  const example = /[\p{L}]{0,20}\P{ASCII}[\p{L}]{0,20}/u.exec(text)?.[0];
  const check = example ? ` If “${example}” looks wrong,` : ' If letters look wrong,';
  return {
    ...tableBelow(chosen, () => csvRows(utf8(), dialect)),
    delimiter: dialect.delimiter,
    remarks: encoding.guessed
      ? [
          `The file does not name its encoding, and was read as ${encoding.name}.${check} choose another (--encoding).`,
        ]
      : [],
  };
}

export async function openTable(file: CatalogFile, options: TableOptions): Promise<Table> {
  if (file.size > FILE_LIMITS.bytes) throw new OwnerError(TOO_LARGE);
  const head = await readHead(file, 1024);
  if (head.toString('hex', 0, 4) === OLD_EXCEL) {
    throw new OwnerError('This is an old .xls workbook, or one with a password. Save it as .xlsx or CSV.');
  }
  return head.toString('latin1', 0, 4) === 'PK\x03\x04'
    ? workbookTable(file, options)
    : textTable(file, head, options);
}
