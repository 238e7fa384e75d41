import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import path from 'node:path';
import { errorCode } from '../../platform/error-code.js';
import { OwnerError } from '../../platform/owner-error.js';

/** A file that can be read from its start any number of times, and need not fit in memory. */
export interface CatalogFile {
  name: string;
  size: number;
  read(): AsyncIterable<Buffer>;
}

export interface Row {
  /** The line of the file on which the row starts, or its number in a workbook. */
  line: number;
  cells: string[];
  /** Cells that a workbook holds as numbers, whose point is certainly a decimal point. */
  numeric?: boolean[];
  /** Set on the row of a second or later product with one name or SKU. */
  repeatKey?: string;
}

export const MEGABYTE = 1024 * 1024;

export const FILE_LIMITS = {
  bytes: 500 * MEGABYTE,
  unpackedWorkbookBytes: 100 * MEGABYTE,
  rows: 2_000_000,
  columns: 2_000,
  rowBytes: 4 * MEGABYTE,
  cellCharacters: 250_000,
} as const;

export const TOO_LARGE = `The file is larger than the limit of ${FILE_LIMITS.bytes / MEGABYTE} MB. Split it and import the parts.`;

export async function fileOnDisk(location: string): Promise<CatalogFile> {
  const stats = await stat(location).catch((error: unknown) => {
    throw new OwnerError(
      errorCode(error) === 'ENOENT'
        ? `There is no file at ${location}.`
        : `${location} cannot be read (${errorCode(error)}).`,
    );
  });
  if (!stats.isFile()) throw new OwnerError(`${location} is not a file.`);
  return { name: path.basename(location), size: stats.size, read: () => createReadStream(location) };
}

/** The first `length` bytes, or the whole of a shorter file. */
export async function readHead(file: CatalogFile, length: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let total = 0;
  for await (const chunk of file.read()) {
    chunks.push(chunk);
    total += chunk.length;
    if (total >= length) break;
  }
  return Buffer.concat(chunks, Math.min(total, length));
}
