import { describe, expect, it } from 'vitest';
import { inferDigits } from '../../src/domain/settings/currencies.js';
import { createLocale } from '../../src/domain/settings/locale.js';
import { shopSettings } from '../../src/domain/settings/shop.js';

const under = (slug: string, name: string, upperBound: number) => ({
  slug,
  name,
  lowerBound: null,
  upperBound,
});

describe('the decimals of a shop that has stored none', () => {
  it.each([
    ['JPY', 123_450, '1 234,50 ¥', 2],
    ['JPY', 123_400, 'Rs. 1,234.00', 2],
    ['USD', 1234, '$1,234', 0],
    ['USD', 1234, '1.234 $', 0],
  ])('follow a mail in %s that spelled %i as %s', (currency, total, text, digits) => {
    expect(inferDigits(currency, { total, text }, [])).toBe(digits);
  });

  it('ignore a mail whose figures are not the total', () => {
    expect(inferDigits('USD', { total: 123_400, text: '$1,234' }, [])).toBe(2);
  });

  it('stay three where three figures after a point could be thousands', () => {
    expect(inferDigits('KWD', { total: 1234, text: 'KWD 1.234' }, [])).toBe(3);
  });

  it('follow a price range as the shop made it', () => {
    expect(inferDigits('JPY', undefined, [under('under-2500', 'Under ¥2,500', 250_000)])).toBe(2);
  });

  it('ignore a range whose bound the owner has raised a hundredfold', () => {
    expect(inferDigits('JPY', undefined, [under('under-25', 'Under ¥2,500', 2500)])).toBe(0);
  });

  it('ignore ranges that disagree', () => {
    const ranges = [under('under-25', 'Under ¥25', 2500), under('under-50', 'Under ¥50', 50)];
    expect(inferDigits('JPY', undefined, ranges)).toBe(0);
  });
});

describe('a currency stored with more decimals than Node gives it', () => {
  it('is written without rounding', () => {
    const shop = { ...shopSettings.schema.parse({}), digits: 2 };
    expect(createLocale(shop, new Map([['JPY', 2]]), {}).money(123_450, 'JPY')).toBe('¥1,234.50');
  });
});
