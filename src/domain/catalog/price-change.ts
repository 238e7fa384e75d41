import { MAX_AMOUNT } from '../../platform/money.js';
import { WHOLE_RATE } from '../checkout.js';

/** Each but the first is how a rounded price ends, in hundredths. */
export const ROUNDINGS = ['none', '00', '50', '95', '99'] as const;
export type Rounding = (typeof ROUNDINGS)[number];

export interface PriceChange {
  kind: 'percentage' | 'amount';
  /** A rate, of which `WHOLE_RATE` is 100%, or minor units. Below zero it lowers the price. */
  value: number;
  rounding: Rounding;
}

/** To the nearest price with that ending. In a currency without cents, the ending is that of the hundreds. */
function rounded(price: number, rounding: Rounding, digits: number): number {
  if (rounding === 'none') return price;
  const unit = 10 ** Math.max(digits, 2);
  const ending = (Number(rounding) * unit) / 100;
  const nearest = Math.round((price - ending) / unit) * unit + ending;
  // A price of a few cents has no ending near it.
  return nearest > 0 && nearest <= 2 * price ? nearest : price;
}

/** Undefined when the result would be free, or too large to store. */
export function changePrice(
  price: number,
  { kind, value, rounding }: PriceChange,
  digits: number,
): number | undefined {
  const whole = BigInt(WHOLE_RATE);
  const exact =
    kind === 'amount'
      ? price + value
      : Number((BigInt(price) * (whole + BigInt(value)) + whole / 2n) / whole);
  const result = rounded(exact, rounding, digits);
  return exact > 0 && result <= MAX_AMOUNT ? result : undefined;
}

/** For a form's list. */
export function roundingChoices(digits: number): { value: Rounding; label: string }[] {
  const point = digits >= 2 ? '.' : '';
  return ROUNDINGS.map((value) => ({
    value,
    label: value === 'none' ? 'Do not round' : `To the nearest that ends in ${point}${value}`,
  }));
}
