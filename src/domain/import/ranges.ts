import { currencyDigits, toDecimal } from '../money.js';
import type { OutlineEntry } from './record.js';

/** Where a catalogue's prices or weights are cut into ranges, as shares of its products. */
export const CUT_SHARES = [0.2, 0.4, 0.6, 0.8, 0.95];

export interface Spread {
  min: number;
  max: number;
  /** The amounts found at `CUT_SHARES`. */
  cuts: number[];
}

const ROUND_STEPS = [1, 1.5, 2, 2.5, 3, 4, 5, 7.5, 10];

/** The nearest round number that is a multiple of `unit`. */
function roundNumber(amount: number, unit: number): number {
  const scale = 10 ** Math.floor(Math.log10(Math.max(amount, unit)));
  const candidates = ROUND_STEPS.map((step) => step * scale).filter((candidate) => candidate % unit === 0);
  return candidates.reduce((best, next) => (Math.abs(next - amount) < Math.abs(best - amount) ? next : best));
}

function roundCuts({ min, max, cuts }: Spread, unit: number): number[] {
  const rounded = [...cuts, (min + max) / 2].map((cut) => roundNumber(cut, unit));
  const divides = (cut: number): boolean => cut > min && cut <= max;
  const chosen = [...new Set(rounded.slice(0, -1))].filter(divides);
  return chosen.length > 0 ? chosen : rounded.slice(-1).filter(divides);
}

function ranges(
  field: 'price' | 'weight',
  cuts: number[],
  name: (amount: number) => string,
  slug: (amount: number) => string,
): OutlineEntry[] {
  const last = cuts.at(-1);
  if (last === undefined) return [];
  const closed = cuts.map((upper, index): OutlineEntry => {
    const lower = cuts[index - 1];
    return lower === undefined
      ? { kind: 'range', field, upper, name: `Under ${name(upper)}`, slug: `under-${slug(upper)}` }
      : {
          kind: 'range',
          field,
          lower,
          upper,
          name: `${name(lower)} – ${name(upper)}`,
          slug: `${slug(lower)}-${slug(upper)}`,
        };
  });
  return [
    ...closed,
    { kind: 'range', field, lower: last, name: `${name(last)} and up`, slug: `${slug(last)}-and-up` },
  ];
}

/** Round price ranges that each hold a fair share of the catalogue. None when all prices are alike. */
export function priceRanges(spread: Spread, currency: string, locale: string): OutlineEntry[] {
  const digits = currencyDigits(currency);
  const format = new Intl.NumberFormat(locale, { style: 'currency', currency, maximumFractionDigits: 0 });
  const whole = (amount: number): number => Number(toDecimal(amount, digits));
  return ranges(
    'price',
    roundCuts(spread, 10 ** digits),
    (amount) => format.format(whole(amount)),
    (amount) => String(whole(amount)),
  );
}

export function weightRanges(spread: Spread, locale: string): OutlineEntry[] {
  const format = new Intl.NumberFormat(locale);
  return ranges(
    'weight',
    roundCuts(spread, 1),
    (grams) => (grams < 1000 ? `${grams} g` : `${format.format(grams / 1000)} kg`),
    (grams) => (grams % 1000 === 0 ? `${grams / 1000}kg` : `${grams}g`),
  );
}
