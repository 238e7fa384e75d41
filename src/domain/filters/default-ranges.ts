import type { OutlineEntry } from '../catalog/outline.js';
import type { RangeField } from './attributes.js';
import type { Bounds } from './history.js';
import { rangeName, type Shop } from './range-names.js';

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
  shop: Shop,
  slug: (amount: number) => string,
): OutlineEntry[] {
  if (cuts.length === 0) return [];
  return [...cuts, undefined].map((upper, index) => {
    const lower = cuts[index - 1];
    const words = [lower === undefined ? 'under' : slug(lower), upper === undefined ? 'and-up' : slug(upper)];
    const name = rangeName(field, { lowerBound: lower ?? null, upperBound: upper ?? null }, shop);
    return { kind: 'range', field, lower, upper, name, slug: words.join('-') };
  });
}

/** Round price ranges that each hold a fair share of the catalogue. None when all prices are alike. */
export function priceRanges(spread: Spread, shop: Shop): OutlineEntry[] {
  const unit = 10 ** shop.digits;
  return ranges('price', roundCuts(spread, unit), shop, (amount) => String(amount / unit));
}

export function weightRanges(spread: Spread, shop: Shop): OutlineEntry[] {
  return ranges('weight', roundCuts(spread, 1), shop, (grams) =>
    grams % 1000 === 0 ? `${grams / 1000}kg` : `${grams}g`,
  );
}

/** Reads a slug that `priceRanges` or `weightRanges` made. */
export function boundsInSlug(field: RangeField | null, slug: string, digits: number): Bounds | undefined {
  const amount = field === 'price' ? String.raw`(\d{1,9})` : String.raw`(\d{1,6}k?g)`;
  const [, lower, upper] = new RegExp(`^(?:under|${amount})-(?:and-up|${amount})$`).exec(slug) ?? [];
  const [lowerBound = null, upperBound = null] = [lower, upper].map((text) => {
    if (text === undefined) return null;
    return Number.parseInt(text, 10) * 10 ** (field === 'price' ? digits : text.endsWith('kg') ? 3 : 0);
  });
  const holdsSomething = upperBound === null ? lowerBound !== null : (lowerBound ?? 0) < upperBound;
  return holdsSomething ? { lowerBound, upperBound } : undefined;
}
