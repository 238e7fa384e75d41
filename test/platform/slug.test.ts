import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { isSlug, slugify } from '../../src/platform/slug.js';

describe('a slug made from a name', () => {
  it.each([
    ['Crème Brûlée™ 2.0', 'creme-brulee-2-0'],
    ['Men’s Hats', 'mens-hats'],
    ['Чёрный цилиндр', 'чёрный-цилиндр'],
    ['قبعة حمراء', 'قبعة-حمراء'],
    ['Filter', 'filter-1'],
    ['???', 'item'],
  ])('turns %s into %s', (name, slug) => {
    expect(slugify(name)).toBe(slug);
  });

  it('is always a valid one', () => {
    fc.assert(
      fc.property(fc.string({ unit: 'binary' }), (name) => isSlug(slugify(name))),
      { seed: 1, numRuns: 1000 },
    );
  });
});
