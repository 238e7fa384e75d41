import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { plainDecimal, scanNumber, toMinorUnits } from '../../src/domain/import/numbers.js';

describe('a price with two decimals, as any of these countries writes it', () => {
  it('needs no other cell to be read exactly', () => {
    const formats = ['en-US', 'de-DE', 'fr-FR', 'de-CH', 'en-IN', 'pt-BR', 'sv-SE', 'nl-NL'].flatMap(
      (locale) =>
        ['EUR', 'USD'].map((currency) => new Intl.NumberFormat(locale, { style: 'currency', currency })),
    );
    fc.assert(
      fc.property(fc.nat(), fc.constantFrom(...formats), (cents, format) => {
        const number = scanNumber(format.format(cents / 100));
        expect(toMinorUnits((number && plainDecimal(number, undefined)) ?? '', 2)).toEqual({
          amount: cents,
          rounded: false,
        });
      }),
      { seed: 1, numRuns: 400 },
    );
  });
});

describe('a price finer than the currency', () => {
  it('is rounded on its written digits', () => {
    expect(toMinorUnits('1.005', 2)).toEqual({ amount: 101, rounded: true });
    expect(toMinorUnits('1.0049', 2)).toEqual({ amount: 100, rounded: true });
  });
});
