import { usualDigits } from '../../domain/settings/currencies.js';
import { fromDecimal, toDecimal } from '../../platform/money.js';
import { NoAnswer } from '../remote/json-call.js';
import type { Money } from './gateway.js';

export function decimalAmount({ amount, digits }: Money): string {
  return toDecimal(amount, digits);
}

/** For a provider that counts the currency in `digits` decimals. Null when the amount needs more. */
export function inProviderUnits(money: Money, digits: number): number | null {
  return fromDecimal(decimalAmount(money), digits);
}

/** A provider's decimal in minor units. It may report another currency than the one that it was `asked` for. */
export function reportedAmount(decimal: string | number, asked: Money, currency = asked.currency): number {
  const amount = fromDecimal(
    String(decimal),
    currency === asked.currency ? asked.digits : usualDigits(currency),
  );
  if (amount === null) throw new NoAnswer(`it reported ${decimal}, which is no amount of ${currency}`);
  return amount;
}
