import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fromDecimal, MAX_AMOUNT, parseTypedAmount, toDecimal } from '../../src/platform/money.js';

describe('a typed amount', () => {
  it.each([
    ['12.50', 2, 1250],
    ['12,50', 2, 1250],
    [' $12 ', 2, 1200],
    [',5', 2, 50],
    ['1,234.50', 2, 123_450],
    ['1.234,50', 2, 123_450],
    ['1 234,50 €', 2, 123_450],
    ['1,800', 0, 1800],
    ['1,800', 3, 1800],
  ])('reads %s with %i decimals as %i', (typed, digits, amount) => {
    expect(parseTypedAmount(typed, digits)).toBe(amount);
  });

  it.each(['', '.', '-1', '1e3', '1,800', '1.999', '1,23,4', '1,234,50', '99999999999999'])(
    'refuses "%s"',
    (typed) => {
      expect(parseTypedAmount(typed, 2)).toBeNull();
    },
  );
});

describe('an amount written as a decimal', () => {
  it('reads back unchanged', () => {
    fc.assert(
      fc.property(fc.integer({ min: 0, max: MAX_AMOUNT }), fc.constantFrom(0, 2, 3), (amount, digits) => {
        expect(fromDecimal(toDecimal(amount, digits), digits)).toBe(amount);
      }),
      { seed: 1 },
    );
  });
});
