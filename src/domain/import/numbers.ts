export type DecimalMark = '.' | ',';

/** A number as it was written, before it is known what a lone point or comma means. */
export interface WrittenNumber {
  negative: boolean;
  /** Digits, points and commas. */
  figures: string;
  /** The decimal mark that this number proves by itself. */
  proves: DecimalMark | undefined;
  /** The mark in a number such as 1,800, which can be read both ways. */
  doubtful: DecimalMark | undefined;
  /** What stood before or after the figures: a currency or a unit. */
  label: string;
}

const WRITTEN =
  /^([-−]?)\s*([^\d\s.,+−-]*(?:(?<=\p{L})\.)?)\s*([-−+]?)\s*([.,]?\d(?:[\d.,'’\s]*\d)?)(?:[.,][-–]{0,2})?\s*([^\d\s.,]*)\.?$/u;
const GROUPED = /^[1-9]\d{0,2}(?:([.,' ])\d{3}(?:\1\d{3})*|(?:,\d{2})+,\d{3})$/;
const MAX_LENGTH = 40;

function other(mark: DecimalMark): DecimalMark {
  return mark === '.' ? ',' : '.';
}

export function scanNumber(text: string): WrittenNumber | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  if (/^\d(?:[.,]\d+)?e[+-]?\d\d?$/i.test(text)) {
    const figures = Number(text.replace(',', '.')).toFixed(6);
    return /e/.test(figures)
      ? undefined
      : { negative: false, figures, proves: '.', doubtful: undefined, label: '' };
  }
  const match = WRITTEN.exec(text.normalize('NFKC'));
  if (!match) return undefined;
  const [, minus, before = '', sign, written = '', after = ''] = match;
  if (before && after && !/\p{Sc}/u.test(before)) return undefined;
  const spaced = written.replace(/\s/g, ' ').replaceAll('’', "'");
  const last = Math.max(spaced.lastIndexOf('.'), spaced.lastIndexOf(','));
  const mark = spaced[last] as DecimalMark | undefined;
  const whole = spaced.slice(0, last);
  const number: WrittenNumber = {
    negative: minus !== '' || (sign !== '' && sign !== '+'),
    figures: spaced.replace(/[' ]/g, ''),
    proves: undefined,
    doubtful: undefined,
    label: after || before.replace(/\.$/, ''),
  };
  if (/^\d+$/.test(spaced)) return number;
  if (GROUPED.test(spaced)) {
    if (mark === undefined) return number;
    return spaced.indexOf(mark) === last ? { ...number, doubtful: mark } : { ...number, proves: other(mark) };
  }
  const isDecimal =
    mark &&
    /^\d+$/.test(spaced.slice(last + 1)) &&
    (/^\d*$/.test(whole) || (GROUPED.test(whole) && !whole.includes(mark)));
  return isDecimal ? { ...number, proves: mark } : undefined;
}

/** The number in the form `1234.5`, or undefined when it is doubtful and the column's mark is unknown. */
export function plainDecimal(number: WrittenNumber, columnMark: DecimalMark | undefined): string | undefined {
  if (number.doubtful && !columnMark) return undefined;
  const mark = number.proves ?? columnMark ?? '.';
  return number.figures.replaceAll(other(mark), '').replace(',', '.');
}

/** Rounds half up on the written digits, so that no binary fraction comes near money. */
export function toMinorUnits(decimal: string, digits: number): { amount: number; rounded: boolean } {
  const [whole = '', fraction = ''] = decimal.split('.');
  const rest = fraction.slice(digits);
  const amount = Number(`0${whole}${fraction.slice(0, digits).padEnd(digits, '0')}`) + (rest >= '5' ? 1 : 0);
  return { amount, rounded: /[1-9]/.test(rest) };
}

/** `count`: grams and units, which are whole. `measure`: kilograms and pounds, which seldom reach a thousand. */
export type NumberKind = 'money' | 'count' | 'measure';

/** What the cells of one column show about how its numbers are written. */
export class ColumnEvidence {
  readonly proven = new Set<DecimalMark>();
  readonly doubtful = new Set<DecimalMark>();
  hasWholeNumbers = false;

  constructor(readonly kind: NumberKind) {}

  see(text: string): void {
    const number = /^\d+$/.test(text) ? 'whole' : scanNumber(text);
    if (number === 'whole' || (number && !number.proves && !number.doubtful)) this.hasWholeNumbers = true;
    else if (number?.proves) this.proven.add(number.proves);
    else if (number?.doubtful) this.doubtful.add(number.doubtful);
  }
}

function only<Item>(items: Iterable<Item>): Item | undefined {
  const [first, ...rest] = new Set(items);
  return rest.length === 0 ? first : undefined;
}

export interface FileClues {
  columns: ColumnEvidence[];
  currencyDigits: number;
  /** Programs that write decimal commas separate their cells with something else. */
  commaSeparated: boolean;
}

/** A column's decimal mark: from its own cells if they tell, else from the rest of the file, else unknown. */
export function decideMark(column: ColumnEvidence, file: FileClues): DecimalMark | undefined {
  if (column.proven.size > 0) return only(column.proven);
  const mark = only(column.doubtful);
  if (!mark) return undefined;
  const provenIn = (columns: ColumnEvidence[]): DecimalMark | undefined =>
    only(columns.flatMap(({ proven }) => [...proven]));
  const fileMark = provenIn(file.columns);
  if (column.kind === 'count') {
    // Three decimals in every cell is how some stock systems write whole numbers.
    return fileMark === other(mark) || column.hasWholeNumbers || (mark === ',' && file.commaSeparated)
      ? other(mark)
      : undefined;
  }
  if (column.kind === 'measure') {
    return fileMark === mark || (!fileMark && mark === '.' && file.commaSeparated) ? mark : undefined;
  }
  const moneyMark = provenIn(file.columns.filter(({ kind }) => kind === 'money'));
  if (moneyMark) return moneyMark;
  if (file.currencyDigits === 3) return mark === '.' || fileMark === mark ? mark : undefined;
  if (file.currencyDigits === 0 || fileMark === other(mark)) return other(mark);
  return mark === ',' && file.commaSeparated && column.hasWholeNumbers ? '.' : undefined;
}

export const WEIGHT_UNITS = ['g', 'kg', 'lb', 'oz'] as const;
export type WeightUnit = (typeof WEIGHT_UNITS)[number];
export const GRAMS: Record<WeightUnit, number> = { g: 1, kg: 1000, lb: 453.59237, oz: 28.349523125 };

const UNIT_WORDS: Record<WeightUnit, RegExp> = {
  g: /^(g|gr|gm|gms|grams?|gramm?e?s?|gramos|г|гр|克)$/,
  kg: /^(kgs?|kilos?|kilogram\p{L}*|кг|公斤|千克)$/u,
  lb: /^(lbs?|pounds?|libras?)$/,
  oz: /^(oz|ounces?)$/,
};

/** The unit that a header or a cell names, as in "Weight (kg)" or "weight_g". */
export function weightUnitIn(text: string): WeightUnit | undefined {
  const words =
    text
      .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
      .toLowerCase()
      .match(/\p{L}+/gu) ?? [];
  return WEIGHT_UNITS.find((unit) => words.some((word) => UNIT_WORDS[unit].test(word)));
}

const CURRENCY_CODES = new Set(Intl.supportedValuesOf('currency'));
const CURRENCY_WORDS =
  /^(\p{L}{0,3}\p{Sc}\p{L}{0,2}|kr|zł|zl|kč|ft|lei|лв|руб|р|грн|rs|rp|rm|r|fr|tl|dh|đ|円|元|원|euros?|dollars?)$/iu;

export function isCurrencyCode(text: string): boolean {
  return CURRENCY_CODES.has(text.toUpperCase());
}

export function isCurrency(label: string): boolean {
  return CURRENCY_WORDS.test(label) || isCurrencyCode(label);
}
