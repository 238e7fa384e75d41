import { createInflateRaw } from 'node:zlib';
import { OwnerError } from '../../platform/owner-error.js';
import { type CatalogFile, FILE_LIMITS, MEGABYTE, type Row, readHead } from './catalog-file.js';

export interface Sheet {
  name: string;
  rows: Row[];
}

const LIMIT = FILE_LIMITS.unpackedWorkbookBytes;
const TOO_LARGE = `The workbook unpacks to more than the limit of ${LIMIT / MEGABYTE} MB. Save it as CSV instead.`;
const ENTRY_SIGNATURE = Buffer.from('PK\x03\x04', 'latin1');
const MAX_ENTRIES = 10_000;
/** The reader fills the gaps between cells, so one stray cell far down costs memory for all above it. */
const MAX_CELLS = 20_000_000;

/** Adds up the area of each sheet from the cell addresses in its XML. */
function areaMeter(): (xml: Buffer) => number {
  let [rows, columns] = [0, 0];
  return (xml) => {
    for (const [, letters = '', row] of xml.toString('latin1').matchAll(/ r="([A-Z]{0,3})(\d+)"[^>/]*>/g)) {
      rows = Math.max(rows, Number(row));
      columns = Math.max(
        columns,
        [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 1) - 26 ** letters.length,
      );
    }
    return rows * Math.max(columns, 1);
  };
}

/** Measures by unpacking and throwing away, because the sizes that an archive declares can be false. */
async function checkUnpackedSize(archive: Buffer): Promise<void> {
  let total = 0;
  let cells = 0;
  let entries = 0;
  for (
    let at = archive.indexOf(ENTRY_SIGNATURE);
    at >= 0 && at + 30 < archive.length;
    at = archive.indexOf(ENTRY_SIGNATURE, at + 4)
  ) {
    if (++entries > MAX_ENTRIES) throw new OwnerError(TOO_LARGE);
    const nameEnd = at + 30 + archive.readUInt16LE(at + 26);
    if (
      archive.readUInt16LE(at + 8) !== 8 ||
      !/\.(xml|rels)$/.test(archive.toString('latin1', at + 30, nameEnd))
    )
      continue;
    const measure = areaMeter();
    let area = 0;
    for await (const xml of createInflateRaw({ chunkSize: MEGABYTE }).end(
      archive.subarray(nameEnd + archive.readUInt16LE(at + 28)),
    )) {
      total += xml.length;
      area = measure(xml);
      if (total > LIMIT) throw new OwnerError(TOO_LARGE);
      if (cells + area > MAX_CELLS) {
        throw new OwnerError(
          `The workbook spans more than ${MAX_CELLS.toLocaleString('en')} cells. Save it as CSV instead.`,
        );
      }
    }
    cells += area;
  }
}

function cellText(value: unknown): string {
  if (value instanceof Date) return value.toJSON()?.replace('T00:00:00.000Z', '') ?? '';
  // A spreadsheet shows 15 digits, and holds 19.99 as 19.989999999999998.
  return typeof value === 'number' ? String(Number(value.toPrecision(15))) : String(value ?? '');
}

export async function readSheets(file: CatalogFile): Promise<Sheet[]> {
  if (file.size > LIMIT) throw new OwnerError(TOO_LARGE);
  const { default: readWorkbook } = await import('read-excel-file/node');
  const archive = await readHead(file, file.size);
  try {
    await checkUnpackedSize(archive);
    return (await readWorkbook(archive)).map(({ sheet, data }) => ({
      name: sheet,
      rows: data.map((values, index) => ({
        line: index + 1,
        cells: values.map(cellText),
        numeric: values.map((value) => typeof value === 'number'),
      })),
    }));
  } catch (error) {
    if (error instanceof OwnerError) throw error;
    throw new OwnerError(
      'The file is an archive, but not a readable .xlsx workbook. Unpack it, or save it as .xlsx or CSV.',
      { cause: error },
    );
  }
}
