import { finished } from 'node:stream/promises';
import { CsvError, type Options, parse } from 'csv-parse';
import { parse as parseAll } from 'csv-parse/sync';
import { OwnerError } from '../../platform/owner-error.js';
import { FILE_LIMITS, MEGABYTE, type Row } from './catalog-file.js';

export const DELIMITERS = [',', ';', '\t', '|'];

export interface Dialect {
  delimiter: string;
  /** Typed by hand, with a space after each delimiter. */
  spaced: boolean;
}

/** Small enough that a server parsing a large file keeps answering shoppers. */
const SLICE_BYTES = 32 * 1024;

function options({ delimiter, spaced }: Dialect): Options {
  return {
    delimiter,
    ltrim: spaced,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    max_record_size: FILE_LIMITS.rowBytes,
  };
}

/** Numbers rows by the line they start on. The parser's own count costs more than the parsing. */
function lineCounter(): { next: number; row(cells: string[]): Row } {
  return {
    next: 1,
    row(cells): Row {
      const line = this.next++;
      for (const cell of cells)
        if (cell.includes('\n') || cell.includes('\r')) this.next += cell.match(/\r\n?|\n/g)?.length ?? 0;
      return { line, cells };
    },
  };
}

export function dialectOf(head: string, delimiter: string): Dialect {
  const start =
    head
      .slice(0, 300)
      .split(/[\r\n]+/)
      .find((line) => line.includes(delimiter)) ?? '';
  return {
    delimiter,
    spaced: delimiter !== '\t' && (start.includes(`${delimiter} `) || head.includes(`${delimiter} "`)),
  };
}

/** The rows at the start of a file. The text may stop in the middle of one. */
export function sampleRows(head: string, dialect: Dialect, count: number): Row[] {
  const lines = lineCounter();
  const records = parseAll(head, { ...options(dialect), to: count, skip_records_with_error: true });
  return records.map((cells) => lines.row(cells));
}

function explain(error: unknown, line: number): unknown {
  if (!(error instanceof CsvError)) return error;
  if (error.code === 'CSV_QUOTE_NOT_CLOSED') {
    return new OwnerError(
      `A quotation mark in the row on line ${line} is never closed. The file may have been cut short.`,
    );
  }
  if (error.code === 'CSV_MAX_RECORD_SIZE') {
    return new OwnerError(
      `The row on line ${line} is larger than the limit of ${FILE_LIMITS.rowBytes / MEGABYTE} MB. A quotation mark may not be closed.`,
    );
  }
  return new OwnerError(`The row on line ${line} is not valid CSV (${error.code}).`);
}

/** Rows come a few at a time, as waiting for each one alone would double the cost. */
export async function* csvRows(utf8: AsyncIterable<Buffer>, dialect: Dialect): AsyncGenerator<Row[]> {
  const lines = lineCounter();
  let rows: Row[] = [];
  const parser = parse(options(dialect));
  parser.on('data', (cells: string[]) => rows.push(lines.row(cells)));
  const done = finished(parser);
  done.catch(() => {});
  try {
    for await (const chunk of utf8) {
      for (let start = 0; start < chunk.length; start += SLICE_BYTES) {
        parser.write(chunk.subarray(start, start + SLICE_BYTES));
        await new Promise((resolve) => setImmediate(resolve));
        if (parser.errored) throw parser.errored;
        yield rows;
        rows = [];
      }
    }
    parser.end();
    await done;
    yield rows;
  } catch (error) {
    throw explain(error, lines.next);
  } finally {
    parser.destroy();
  }
}
