import { currencyDigits, fromDecimal, toDecimal } from '../../platform/money.js';
import { NoAnswer } from '../remote/json-call.js';

export function decimalAmount(amount: number, currency: string): string {
  return toDecimal(amount, currencyDigits(currency));
}

/** For a provider that counts a currency in `digits` decimals. Null when the amount needs more. */
export function inProviderUnits(amount: number, currency: string, digits: number): number | null {
  return fromDecimal(decimalAmount(amount, currency), digits);
}

/** A provider's decimal, in the shop's minor units. */
export function reportedAmount(decimal: string | number, currency: string): number {
  const amount = fromDecimal(String(decimal), currencyDigits(currency));
  if (amount === null) throw new NoAnswer(`it reported ${decimal}, which is no amount of ${currency}`);
  return amount;
}
