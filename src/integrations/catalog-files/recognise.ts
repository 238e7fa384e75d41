import { z } from 'zod';
import { WEIGHT_UNITS } from '../../domain/import/numbers.js';
import { OwnerError } from '../../platform/owner-error.js';
import type { CatalogFile } from './catalog-file.js';
import { type Assignment, headerKey } from './columns.js';
import type { Format } from './format.js';
import { matchShopifyHeader } from './shopify/columns.js';
import { shopifyFormat } from './shopify/format.js';
import {
  guessSheetColumns,
  isSheetField,
  REPEATABLE,
  SHEET_FIELDS,
  type SheetField,
} from './spreadsheet/columns.js';
import { spreadsheetFormat } from './spreadsheet/format.js';
import { openTable, type Table } from './table.js';
import { assignWooColumns, holdsProductTypes, matchWooHeader } from './woocommerce/columns.js';
import { wooCommerceFormat } from './woocommerce/format.js';

/** Choices are stored as jsonb, which cannot hold NUL. */
const storable = z.string().refine((text) => !text.includes('\0'));

/** What the owner can say where a file leaves doubt. */
export const readingChoices = z.object({
  encoding: storable.max(40).optional(),
  decimal: z.enum(['point', 'comma']).optional(),
  weightUnit: z.enum(WEIGHT_UNITS).optional(),
  /** A column, by header or by index, and the field that it holds or `ignore`. */
  columns: z.array(z.tuple([z.union([z.string(), z.number()]), storable])).optional(),
});
export type ReadingChoices = z.infer<typeof readingChoices>;

export interface RecognisedFile {
  table: Table;
  decimal: ReadingChoices['decimal'];
  /** Present when the file is in an owner's own columns. */
  fields: Assignment<SheetField> | undefined;
  /** Throws an `OwnerError` when the columns cannot make products. */
  createFormat(): Format;
}

function count(fields: Assignment<string>): number {
  return fields.filter(Boolean).length;
}

function isShopify({ header }: Table): boolean {
  const fields = matchShopifyHeader(header);
  const hasOwnWords = header.some((name) =>
    /^(variant(price|sku)|option1value|bodyhtml)$/.test(headerKey(name)),
  );
  if (!fields.includes('handle')) return hasOwnWords && fields.includes('title');
  return hasOwnWords || count(fields) >= count(guessSheetColumns(header));
}

function isWooCommerce({ header, sample }: Table): boolean {
  const fields = assignWooColumns(header, sample);
  if (fields.includes('type')) return holdsProductTypes(sample, fields.indexOf('type'));
  const guessed = guessSheetColumns(header);
  // An ID column is common in owners' files, so it is no sign by itself.
  const isTelling = (field: string | undefined, column: number): boolean =>
    Boolean(field) && field !== 'id' && !guessed[column];
  const byIdAlone = fields.includes('id') && !guessed.includes('name') && !guessed.includes('sku');
  return count(fields) > count(guessed) && (byIdAlone || fields.filter(isTelling).length > 1);
}

function applyChoices(
  header: string[],
  chosen: NonNullable<ReadingChoices['columns']>,
): Assignment<SheetField> {
  const guessed = guessSheetColumns(header);
  const fields = new Map<number, SheetField | undefined>();
  for (const [which, field] of chosen) {
    const column =
      typeof which === 'number' ? which : header.findIndex((name) => headerKey(name) === headerKey(which));
    if (header[column] === undefined) throw new OwnerError(`The file has no column “${which}”.`);
    if (field !== 'ignore' && !isSheetField(field)) {
      throw new OwnerError(
        `“${field}” is not a field. Use one of: ${Object.keys(SHEET_FIELDS).join(', ')}, ignore.`,
      );
    }
    fields.set(column, field === 'ignore' ? undefined : field);
  }
  const taken = [...fields.values()].filter((field) => field && !REPEATABLE.includes(field));
  return guessed.map((guess, column) =>
    fields.has(column) ? fields.get(column) : taken.includes(guess) ? undefined : guess,
  );
}

export async function recogniseFile(
  file: CatalogFile,
  choices: ReadingChoices,
  locale: string,
): Promise<RecognisedFile> {
  const table = await openTable(file, {
    encoding: choices.encoding,
    locale,
    countKnown: (cells) =>
      Math.max(
        ...[matchShopifyHeader, matchWooHeader, guessSheetColumns].map((match) => count(match(cells))),
      ),
  });
  const { decimal } = choices;
  if (!choices.columns?.length) {
    if (isShopify(table))
      return { table, decimal, fields: undefined, createFormat: () => shopifyFormat(table.header) };
    if (isWooCommerce(table))
      return {
        table,
        decimal,
        fields: undefined,
        createFormat: () => wooCommerceFormat(table, choices.weightUnit),
      };
  }
  const fields = applyChoices(table.header, choices.columns ?? []);
  return {
    table,
    decimal,
    fields,
    createFormat: () => spreadsheetFormat(table.header, fields, choices.weightUnit),
  };
}
