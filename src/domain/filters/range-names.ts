import { createTranslator, type Translator } from '../../platform/translation.js';
import { DEFAULT_LOCALE, type ShopSettings } from '../settings/shop.js';
import type { RangeField } from './attributes.js';
import type { Bounds } from './history.js';
import type { RangeEnds } from './own-range.js';

export type Shop = Pick<ShopSettings, 'currency' | 'digits' | 'locale'>;

function measure(
  field: RangeField,
  bound: number,
  { currency, digits, locale }: Shop,
  { tn }: Translator,
): string {
  if (field === 'price') {
    const amount = bound / 10 ** digits;
    const shown = Number.isInteger(amount) ? 0 : digits;
    const decimals = { minimumFractionDigits: shown, maximumFractionDigits: shown };
    return amount.toLocaleString(locale, { style: 'currency', currency, ...decimals });
  }
  if (field === 'rating') return tn('{count} star', '{count} stars', bound / 100);
  return bound < 1000 ? `${bound} g` : `${(bound / 1000).toLocaleString(locale)} kg`;
}

/** The name that a range gets when the owner gives it none. It is stored in English. */
export function rangeName(
  field: RangeField,
  { lowerBound, upperBound }: Bounds,
  shop: Shop,
  words: Translator = createTranslator(shop.locale, {}),
): string {
  const lower = measure(field, lowerBound ?? 0, shop, words);
  if (upperBound === null) return words.t('{amount} and up', { amount: lower });
  const upper = measure(field, upperBound, shop, words);
  return lowerBound === null ? words.t('Under {amount}', { amount: upper }) : `${lower} – ${upper}`;
}

/** Unlike a stored range, a shopper's own includes its upper end. */
export function ownRangeName(
  field: RangeField,
  { least, most }: RangeEnds,
  shop: Shop,
  words: Translator,
): string {
  if (least === null) return words.t('Up to {amount}', { amount: measure(field, most ?? 0, shop, words) });
  return rangeName(field, { lowerBound: least, upperBound: most }, shop, words);
}

/** A name that only spells out the bounds is worded afresh, even if it was made before the locale was chosen. */
export function shownRangeName(
  field: RangeField,
  range: Bounds & { name: string },
  shop: Shop,
  words: Translator,
): string {
  const translated = words.t(range.name);
  if (translated !== range.name) return translated;
  const spellsBounds = [shop.locale, DEFAULT_LOCALE].some(
    (locale) => range.name === rangeName(field, range, { ...shop, locale }),
  );
  return spellsBounds ? rangeName(field, range, shop, words) : range.name;
}
