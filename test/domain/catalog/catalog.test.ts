import { describe, expect, it } from 'vitest';
import { twinKey } from '../../../src/domain/catalog/names.js';

const keysOf = (names: string[]) => new Set(names.map(twinKey)).size;

describe('twins', () => {
  it.each([
    ['X-Large', 'X Large', 'XLarge', 'x_large'],
    ['Color', 'COLOUR', 'Colour:'],
    ['Heather Grey', 'heather-gray', 'Heathergrey'],
    ['Black & White', 'Black and White', 'Black/White'],
    ['Levi’s', 'Levis', "LEVI'S®"],
    ['10-12', '10 – 12'],
    ['1.5', '1,5'],
    ['1½', '1 1/2'],
    ['26"', '26”', "26''"],
    ['500ml', '500 ML'],
    ['S/M', 'S-M', 's / m'],
  ])('are %s and %s', (...names) => {
    expect(keysOf(names)).toBe(1);
  });

  it.each([
    ['1.5', '15', '1/5', '1-5', '.15'],
    ['1/2', '12', '1 2'],
    ['1 1/2', '11/2'],
    ['A+', 'A-', 'A', 'A++'],
    ['C++', 'C#', 'C'],
    ["5'", '5"', '5'],
    ['10-12', '1012'],
    ['-5', '5', '+5', '5+', '<5', '5%'],
    ['S/M', 'SM'],
    ['1,000', '1.000'],
    ['★', '★★', '-', '?'],
    ['Rose', 'Rosé'],
  ])('are not %s and %s', (...names) => {
    expect(keysOf(names)).toBe(names.length);
  });
});
