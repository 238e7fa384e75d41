import { CATALOG_LIMITS } from '../../domain/catalog/limits.js';
import { readContents } from '../../domain/catalog/unit-price.js';
import {
  type DecimalMark,
  GRAMS,
  isCurrency,
  plainDecimal,
  scanNumber,
  toMinorUnits,
  type WeightUnit,
  type WrittenNumber,
  weightUnitIn,
} from '../../domain/import/numbers.js';
import { MAX_AMOUNT } from '../../platform/money.js';
import { plainLine } from '../rich-text.js';
import type { Row } from './catalog-file.js';

/** Why a row cannot be taken. */
export class RowProblem extends Error {
  constructor(
    readonly row: Row,
    readonly column: number | undefined,
    reason: string,
  ) {
    super(reason);
  }
}

export interface CellContext {
  currency: string;
  /** The decimals of the currency. */
  digits: number;
  /** The decimal mark of each column of numbers, where it is known. */
  marks: Map<number, DecimalMark | undefined>;
  /** Columns in which a spreadsheet put an apostrophe before every value. */
  apostrophes: Set<number>;
  /** Tells the owner about something that was taken, but not quite as written. */
  note(message: string, line: number): void;
}

const YES =
  /^(1|1[.,]0+|true|t|yes|y|x|on|✓|✔|active|enabled|publish(ed)?|visible|live|in ?stock|available|vrai|oui|wahr|ja|verdadero|s[ií]|vero|verdadeiro|sim|waar|sant|prawda|tak|истина|да)$/i;
const NO =
  /^(0|0[.,]0+|false|f|no|n|off|inactive|disabled|draft|archived|unlisted|unpublished|private|pending|hidden|discontinued|out ?of ?stock|sold ?out|unavailable|faux|non|falsch|nein|falso|não|onwaar|nee|falskt|fałsz|nie|ложь|нет)$/i;
const NO_VALUE = /^([-–—]+|n\/?a|null|none|nan|\\N)$/i;
const SHORTENED_NUMBER = /^\d([.,]\d+)?E\+\d\d$/;
const MAX_COUNT = 2_000_000_000;

export function quoted(text: string): string {
  const characters = [...text.slice(0, 100).replace(/\s+/g, ' ')];
  return `“${characters.slice(0, 40).join('')}${characters.length > 40 ? '…' : ''}”`;
}

/** Removes what spreadsheets put around a value to keep it as text: `'007` or `="007"`. */
export function unmarked(cell: string): string {
  if (cell.startsWith("'")) return cell.slice(1).trim();
  return cell.startsWith('="') && cell.endsWith('"') ? cell.slice(2, -1) : cell;
}

/** Splits at each `separator` that has no backslash before it. */
export function splitList(text: string, separator: string): string[] {
  const parts = text.includes('\\')
    ? text.split(new RegExp(`(?<!\\\\)[${separator}]`))
    : text.split(separator);
  return parts.map((part) => part.replaceAll(`\\${separator}`, separator).trim()).filter(Boolean);
}

/** Reads one row's cells as values. Each method gives undefined for a column that the file does not have. */
export class Cells {
  constructor(
    readonly row: Row,
    private readonly context: CellContext,
  ) {}

  problem(column: number | undefined, reason: string): RowProblem {
    return new RowProblem(this.row, column, reason);
  }

  note(message: string): void {
    this.context.note(message, this.row.line);
  }

  /** An apostrophe stays where it could be part of the words, as in ’Tis or '90s. */
  text(column: number | undefined): string | undefined {
    if (column === undefined) return undefined;
    const cell = this.row.cells[column] ?? '';
    if (cell[0] !== "'" && cell[0] !== '=') return cell;
    return this.context.apostrophes.has(column) || /^('['=+@＝＋－＠-]|'[\d.,/-]+$|="[^"]*"$)/.test(cell)
      ? unmarked(cell)
      : cell;
  }

  /** One line of plain text. */
  label(column: number | undefined): string | undefined {
    const text = this.text(column);
    if (!text) return text;
    if (/[\r\n].*[,;\t].*[,;\t"]/.test(text.slice(0, 2000)) && text.includes('"')) {
      throw this.problem(
        column,
        `${quoted(text)} runs on into the next rows. A quotation mark is probably not closed.`,
      );
    }
    const label = plainLine(text);
    if (label.length <= CATALOG_LIMITS.label) return label;
    throw this.problem(column, `${quoted(label)} is longer than ${CATALOG_LIMITS.label} characters.`);
  }

  /** A SKU, handle or ID. */
  code(column: number | undefined): string | undefined {
    return column === undefined ? undefined : unmarked(this.row.cells[column] ?? '');
  }

  sku(column: number | undefined): string | undefined {
    const sku = this.code(column);
    if (sku && SHORTENED_NUMBER.test(sku))
      this.note('A spreadsheet has shortened some SKUs to a form like 1.2E+12. They were taken as written.');
    return sku;
  }

  /** One that has lost its last digits is left out, so that it never replaces the true one. */
  barcode(column: number | undefined): string | undefined {
    const barcode = this.code(column);
    if (!barcode || !SHORTENED_NUMBER.test(barcode)) return barcode;
    this.note('A spreadsheet has shortened some barcodes to a form like 1.2E+12. They were left out.');
    return undefined;
  }

  list(column: number | undefined, separator = ','): string[] | undefined {
    const text = this.text(column);
    return text === undefined
      ? undefined
      : [...new Set(splitList(text, separator).map(plainLine).filter(Boolean))];
  }

  /** Undefined when blank. */
  flag(column: number | undefined): boolean | undefined {
    const text = this.code(column);
    if (!text) return undefined;
    if (YES.test(text) || NO.test(text)) return YES.test(text);
    throw this.problem(column, `${quoted(text)} is neither yes nor no.`);
  }

  /** In minor units. Null when blank. */
  money(column: number | undefined): number | null | undefined {
    const text = this.code(column);
    if (!text || /^[-–—]$/.test(text)) return text === undefined ? undefined : null;
    const { decimal, label, negative } = this.number(column, text, 'a price', isCurrency);
    if (negative) throw this.problem(column, `The price ${quoted(text)} is below zero.`);
    const { currency, digits } = this.context;
    const { amount, rounded } = toMinorUnits(decimal, digits);
    if (amount > MAX_AMOUNT) throw this.problem(column, `The price ${quoted(text)} is too large.`);
    if (rounded) this.note(`Prices with more decimals than ${currency} has were rounded.`);
    if (label && !isSignOf(currency, label))
      this.note(`Prices marked ${label} were taken as ${currency}, the shop’s currency, without conversion.`);
    return amount;
  }

  /** Nothing is sold at it, so one that cannot be read is left out and its product is taken. */
  cost(column: number | undefined): number | null | undefined {
    try {
      return this.money(column);
    } catch (error) {
      if (!(error instanceof RowProblem)) throw error;
      this.note('Costs that could not be read were left out.');
      return undefined;
    }
  }

  /** The unit is in the same cell, or in `unitColumn`. */
  contents(column: number | undefined, unitColumn?: number): string | undefined {
    const text = this.code(column);
    if (!text) return text;
    const contents = readContents(`${text} ${this.code(unitColumn) ?? ''}`);
    if (!contents)
      this.note('Contents that are no metric weight, volume or length, such as 750 ml, were left out.');
    return contents;
  }

  /** Null when blank. A count below zero is none in stock. */
  count(column: number | undefined): number | null | undefined {
    const text = this.code(column);
    if (!text || NO_VALUE.test(text)) return text === undefined ? undefined : null;
    const { decimal, negative } = this.number(column, text, 'a count', (label) =>
      /^(pcs?|units?|ea|stk|шт)$/i.test(label),
    );
    const count = Number(decimal);
    if (!Number.isInteger(count)) throw this.problem(column, `${quoted(text)} is not a whole number.`);
    if (count > MAX_COUNT) throw this.problem(column, `${quoted(text)} is too large a count.`);
    if (negative) this.note('Stock below zero was taken as none in stock.');
    return negative ? 0 : count;
  }

  /** In grams. Null when blank. A unit in the cell wins over the column's. */
  weight(column: number | undefined, columnUnit: WeightUnit | undefined): number | null | undefined {
    const text = this.code(column);
    if (!text || NO_VALUE.test(text)) return text === undefined ? undefined : null;
    const { decimal, label, negative } = this.number(
      column,
      text,
      'a weight',
      (unit) => weightUnitIn(unit) !== undefined,
    );
    const unit = weightUnitIn(label) ?? columnUnit;
    if (!unit) {
      this.note(
        'Weights without a unit were left out. Put the unit in the header, as in “Weight (kg)”, or choose one (--weight-unit).',
      );
      return undefined;
    }
    const grams = Math.round(Number(decimal) * GRAMS[unit]);
    if (negative || grams > MAX_COUNT)
      throw this.problem(column, `${quoted(text)} is not a possible weight.`);
    return grams;
  }

  /** Undefined, with a note, for anything but a web address. */
  address(text: string | undefined, what: string): string | undefined {
    if (!text) return undefined;
    if (/^https?:\/\/[^\s/]/i.test(text) && Buffer.byteLength(text) <= CATALOG_LIMITS.url) return text;
    this.note(`${what} that are not web addresses were left out.`);
    return undefined;
  }

  private number(
    column: number | undefined,
    text: string,
    what: string,
    allows: (label: string) => boolean,
  ): Pick<WrittenNumber, 'label' | 'negative'> & { decimal: string } {
    if (/^\d+(\.\d\d?)?$/.test(text)) return { decimal: text, label: '', negative: false };
    const number = scanNumber(text);
    if (!number || (number.label && !allows(number.label)))
      throw this.problem(column, `${quoted(text)} is not ${what}.`);
    const decimal = plainDecimal(
      number,
      this.row.numeric?.[column ?? -1] ? '.' : this.context.marks.get(column ?? -1),
    );
    if (decimal !== undefined) return { ...number, decimal };
    const readings = `${number.figures.replace(/\D/, '')} or ${Number(number.figures.replace(',', '.'))}`;
    throw this.problem(
      column,
      `${quoted(text)} is ambiguous: it could be ${readings}. Write it without a thousands separator, or choose the decimal mark (--decimal).`,
    );
  }
}

const narrowSigns = new Map<string, string>();

function isSignOf(currency: string, label: string): boolean {
  const sign =
    narrowSigns.get(currency) ??
    new Intl.NumberFormat('en', { style: 'currency', currency, currencyDisplay: 'narrowSymbol' })
      .format(0)
      .replace(/[\d.\s]/g, '');
  narrowSigns.set(currency, sign);
  return label.toUpperCase() === currency || label.includes(sign);
}
