import { toDecimal } from '../../../platform/money.js';
import { inProviderUnits } from '../amounts.js';
import type { Money } from '../gateway.js';

const NO_DECIMALS = ['HUF', 'JPY', 'TWD'];
const TWO_DECIMALS =
  'AUD BRL CAD CHF CNY CZK DKK EUR GBP HKD ILS MXN MYR NOK NZD PHP PLN SEK SGD THB USD'.split(' ');

/** Null when PayPal lacks the currency, or cannot express the amount in it. */
export function payPalMoney(money: Money): { currency_code: string; value: string } | null {
  const { currency } = money;
  if (!NO_DECIMALS.includes(currency) && !TWO_DECIMALS.includes(currency)) return null;
  const digits = NO_DECIMALS.includes(currency) ? 0 : 2;
  const units = inProviderUnits(money, digits);
  return units === null ? null : { currency_code: currency, value: toDecimal(units, digits) };
}
