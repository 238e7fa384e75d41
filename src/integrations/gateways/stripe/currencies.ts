import { toDecimal } from '../../../platform/money.js';
import { inProviderUnits, reportedAmount } from '../amounts.js';
import type { Money } from '../gateway.js';

function codes(list: string): Set<string> {
  return new Set(list.trim().split(/\s+/));
}

/** ISK and UGX have no decimals either, but Stripe still counts them in hundredths. */
const NO_DECIMALS = codes('BIF CLP DJF GNF JPY KMF KRW MGA PYG RWF VND VUV XAF XOF XPF');
const THREE_DECIMALS = codes('BHD JOD KWD OMR TND');
const TWO_DECIMALS = codes(`
  AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BMD BND BOB BRL BSD BWP BYN BZD CAD CDF CHF CNY
  COP CRC CVE CZK DKK DOP DZD EGP ETB EUR FJD FKP GBP GEL GIP GMD GTQ GYD HKD HNL HTG HUF IDR ILS INR ISK
  JMD KES KGS KHR KYD KZT LAK LBP LKR LRD LSL MAD MDL MKD MMK MNT MOP MUR MVR MWK MXN MYR MZN NAD NGN NIO
  NOK NPR NZD PAB PEN PGK PHP PKR PLN QAR RON RSD RUB SAR SBD SCR SEK SGD SHP SLE SOS SRD SZL THB TJS TOP
  TRY TTD TWD TZS UAH UGX USD UYU UZS WST XCD YER ZAR ZMW`);

/** In Stripe's units. Its true minimum is in the account's settlement currency, which the shop cannot know. */
const MINIMUMS: Readonly<Record<string, number>> = {
  AED: 200,
  BGN: 100,
  CZK: 1500,
  DKK: 250,
  GBP: 30,
  HKD: 400,
  HUF: 17_500,
  MXN: 1000,
  MYR: 200,
  NOK: 300,
  PLN: 200,
  RON: 200,
  SEK: 300,
  THB: 1000,
};
const USUAL_MINIMUM = 50;
const MAXIMUM_DIGITS: Readonly<Record<string, number>> = {
  COP: 10,
  HUF: 10,
  IDR: 12,
  INR: 9,
  JPY: 10,
  LBP: 11,
};
const USUAL_MAXIMUM_DIGITS = 8;

function stripeDigits(currency: string): number {
  if (NO_DECIMALS.has(currency)) return 0;
  return THREE_DECIMALS.has(currency) ? 3 : 2;
}

/** Null when Stripe cannot express the amount. It wants three-decimal amounts to end in a zero. */
export function toStripeAmount(money: Money): number | null {
  const { currency } = money;
  const units = inProviderUnits(money, stripeDigits(currency));
  return units !== null && THREE_DECIMALS.has(currency) && units % 10 !== 0 ? null : units;
}

export function fromStripeAmount(units: number, asked: Money, currency: string): number {
  return reportedAmount(toDecimal(units, stripeDigits(currency)), asked, currency);
}

export function stripeAccepts(money: Money): boolean {
  const { currency } = money;
  if (![NO_DECIMALS, TWO_DECIMALS, THREE_DECIMALS].some((set) => set.has(currency))) return false;
  const units = toStripeAmount(money);
  if (units === null || units < (MINIMUMS[currency] ?? USUAL_MINIMUM)) return false;
  return units < 10 ** (MAXIMUM_DIGITS[currency] ?? USUAL_MAXIMUM_DIGITS);
}
