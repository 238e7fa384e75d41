import type { RangeField } from '../attributes.js';
import { currencyDigits } from '../money.js';
import type { ShopSettings } from '../settings.js';

export interface Bounds {
  lowerBound: number | null;
  upperBound: number | null;
}

type Shop = Pick<ShopSettings, 'currency' | 'locale'>;

function measure(field: RangeField, bound: number, { currency, locale }: Shop): string {
  if (field === 'price') {
    const amount = bound / 10 ** currencyDigits(currency);
    const whole = Number.isInteger(amount) ? { maximumFractionDigits: 0 } : {};
    return amount.toLocaleString(locale, { style: 'currency', currency, ...whole });
  }
  if (field === 'rating') return `${(bound / 100).toLocaleString(locale)} stars`;
  return bound < 1000 ? `${bound} g` : `${(bound / 1000).toLocaleString(locale)} kg`;
}

/** The name that a range gets when the owner gives it none. */
export function rangeName(field: RangeField, { lowerBound, upperBound }: Bounds, shop: Shop): string {
  if (upperBound === null) return `${measure(field, lowerBound ?? 0, shop)} and up`;
  const upper = measure(field, upperBound, shop);
  return lowerBound === null ? `Under ${upper}` : `${measure(field, lowerBound, shop)} – ${upper}`;
}
