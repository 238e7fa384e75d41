import { describe, expect, it } from 'vitest';
import { changePrice } from '../../../src/domain/catalog/price-change.js';
import { WHOLE_RATE } from '../../../src/domain/checkout.js';
import { MAX_AMOUNT } from '../../../src/platform/money.js';

const percent = (count: number) => (count * WHOLE_RATE) / 100;

describe('a change of price', () => {
  it.each([
    [1999, 'percentage', percent(-15), 'none', 2, 1699],
    [1050, 'percentage', percent(-5), 'none', 2, 998],
    [7800, 'percentage', percent(-20), '99', 2, 6199],
    [7800, 'percentage', percent(10), '00', 2, 8600],
    [1000, 'amount', 240, '50', 2, 1250],
    [1980, 'percentage', percent(-30), '00', 0, 1400],
    [12_345, 'amount', 1000, '95', 3, 12_950],
    [20, 'percentage', percent(10), '99', 2, 22],
    [500, 'amount', -500, 'none', 2, undefined],
    [500, 'percentage', percent(-100), '99', 2, undefined],
    [MAX_AMOUNT, 'percentage', percent(1), 'none', 2, undefined],
  ] as const)(
    'takes %d by the %s %d, rounding to %s with %d decimals, to %s',
    (price, kind, value, rounding, digits, expected) => {
      expect(changePrice(price, { kind, value, rounding }, digits)).toBe(expected);
    },
  );
});
