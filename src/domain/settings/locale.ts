import { toDecimal } from '../../platform/money.js';
import { createTranslator, type Translations, type Translator } from '../../platform/translation.js';
import type { AttributeValue } from '../filters/attributes.js';
import { endsOf, isOwnRange } from '../filters/own-range.js';
import { ownRangeName, shownRangeName } from '../filters/range-names.js';
import { type Currencies, digitsIn } from './currencies.js';
import type { ShopSettings } from './shop.js';

/** Words, numbers and dates as the shop's customers write them. */
export interface Locale extends Translator {
  direction: 'ltr' | 'rtl';
  /** Decimals of the shop's currency. */
  digits: number;
  /** An order passes its own currency, which may no longer be the shop's. */
  money(amount: number, currency?: string): string;
  /** How prices mark the shop's currency, such as € or CHF. */
  currencySign(): string;
  number(value: number): string;
  weight(grams: number): string;
  date(moment: Date | string): string;
  dateTime(moment: Date | string): string;
  country(code: string): string;
  /** A filter's option. Ranges that the shop named are translated; the owner's own names are not. */
  filterName(value: AttributeValue): string;
}

const RIGHT_TO_LEFT_SCRIPTS = new Set(['Arab', 'Hebr', 'Thaa', 'Syrc', 'Nkoo', 'Adlm']);

const MAX_REMEMBERED = 5000;

/** A listing writes a hundred prices and counts, most of which an earlier page has written too. */
function remembering(format: (value: number) => string): (value: number) => string {
  const known = new Map<number, string>();
  return (value) => {
    let text = known.get(value);
    if (text === undefined) {
      if (known.size >= MAX_REMEMBERED) known.clear();
      text = format(value);
      known.set(value, text);
    }
    return text;
  };
}

function moneyFormat(locale: string, currency: string, digits: number): (amount: number) => string {
  const format = new Intl.NumberFormat(locale, {
    style: 'currency',
    currency,
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
  });
  return remembering((amount) => format.format(toDecimal(amount, digits) as Intl.StringNumericLiteral));
}

/** Formatters cost more to build than a page does to render, so this is called once per change of settings. */
export function createLocale(shop: ShopSettings, currencies: Currencies, translations: Translations): Locale {
  const { locale, timeZone } = shop;
  const moneyFormats = new Map<string, (amount: number) => string>();
  const numbers = new Intl.NumberFormat(locale);
  const inGrams = new Intl.NumberFormat(locale, { style: 'unit', unit: 'gram' });
  const inKilograms = new Intl.NumberFormat(locale, { style: 'unit', unit: 'kilogram' });
  const dates = new Intl.DateTimeFormat(locale, { dateStyle: 'medium', timeZone });
  const times = new Intl.DateTimeFormat(locale, { dateStyle: 'medium', timeStyle: 'short', timeZone });
  const countries = new Intl.DisplayNames(locale, { type: 'region' });
  const priceParts = new Intl.NumberFormat(locale, {
    style: 'currency',
    currency: shop.currency,
  }).formatToParts(0);
  const currencySign = priceParts.find(({ type }) => type === 'currency')?.value ?? shop.currency;
  const words = createTranslator(locale, translations);
  const rangeNames = new WeakMap<AttributeValue, string>();

  function money(amount: number, currency = shop.currency): string {
    const format =
      moneyFormats.get(currency) ?? moneyFormat(locale, currency, digitsIn(currencies, currency));
    moneyFormats.set(currency, format);
    return format(amount);
  }

  function filterName(value: AttributeValue): string {
    if (!value.type.field) return value.name;
    if (isOwnRange(value)) return ownRangeName(value.type.field, endsOf(value), shop, words);
    const name = rangeNames.get(value) ?? shownRangeName(value.type.field, value, shop, words);
    rangeNames.set(value, name);
    return name;
  }

  return {
    ...words,
    direction: RIGHT_TO_LEFT_SCRIPTS.has(new Intl.Locale(locale).maximize().script ?? '') ? 'rtl' : 'ltr',
    digits: shop.digits,
    money,
    currencySign: () => currencySign,
    filterName,
    number: remembering((value) => numbers.format(value)),
    weight: (grams) => (grams < 1000 ? inGrams.format(grams) : inKilograms.format(grams / 1000)),
    date: (moment) => dates.format(new Date(moment)),
    dateTime: (moment) => times.format(new Date(moment)),
    country: (code) => (/^[A-Z]{2}$/.test(code) && countries.of(code)) || code,
  };
}
