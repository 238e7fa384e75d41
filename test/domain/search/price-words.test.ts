import { describe, expect, it } from 'vitest';
import { takePrice } from '../../../src/domain/search/price-words.js';

const DOLLARS = { currency: 'USD', digits: 2 };

describe('words about a price', () => {
  it.each([
    ['hat under 50', 'hat', null, 5000],
    ['Over $100 red hat', 'red hat', 10_000, null],
    ['hat 20 to 40 euros', 'hat', 2000, 4000],
    ['hat $20-$40', 'hat', 2000, 4000],
    ['hat between 20 and 40', 'hat', 2000, 4000],
    ['hat over $10 under 50', 'hat', 1000, 5000],
    ['hats for under 12.50 for men', 'hats for men', null, 1250],
    ['iphone 15 under 1,000', 'iphone 15', null, 100_000],
    ['dress not over $200', 'dress', null, 20_000],
    ['hat for no more than 50', 'hat', null, 5000],
    ['hat no less than 50', 'hat', 5000, null],
    ['hat not under 20 not above 50', 'hat', 2000, 5000],
    ['slip knot over 50', 'slip knot', 5000, null],
    ['robe pas plus de 50 €', 'robe', null, 5000],
    ['robe pas à plus de 50 €', 'robe', null, 5000],
    ['Hut nicht über 50 Euro', 'Hut', null, 5000],
    ['Hut nicht mehr als 50 Euro', 'Hut', null, 5000],
    ['sombrero de no más de 50 euros', 'sombrero', null, 5000],
    ['hat <50', 'hat', null, 5000],
    ['under 50', '', null, 5000],
    ['toys for kids under $5', 'toys for kids', null, 500],
    ['chapeau à moins de 12,50 €', 'chapeau', null, 1250],
    ['chapeau de 20 à 40 euros', 'chapeau', 2000, 4000],
    ['vélo jusqu’à 1 500 €', 'vélo', null, 150_000],
    ['Hut über 100', 'Hut', 10_000, null],
    ['Hut von 20 bis 40 Euro', 'Hut', 2000, 4000],
    ['Hut ab 20€', 'Hut', 2000, null],
    ['sombrero de menos de 50', 'sombrero', null, 5000],
    ['sombrero entre 20 y 40 dólares', 'sombrero', 2000, 4000],
  ])('%s is a search for “%s” from %s to %s', (query, words, least, most) => {
    expect(takePrice(query, DOLLARS)).toEqual({ words, ends: { least, most } });
  });

  it.each([
    'tent 2 to 4 people',
    'Zelt für 2 bis 4 Personen',
    'Zelt 2 bis 4',
    'under armour',
    'under armour 50',
    '500 dollars',
    'shelf under 50 cm',
    'shelf under 50cm',
    'dumbbell over 20 pounds',
    'air max 90',
    'AB 001',
    'toys for kids under 5',
    'shoes size between 8 and 10',
    '"gifts under 50 dollars"',
    'toys for kids not over 5',
    'hat not between $20 and $40',
    'thunder 50',
    'hat under 99999999999999999999',
  ])('%s is no price', (query) => {
    expect(takePrice(query, DOLLARS)).toBeUndefined();
  });

  it('follow the currency of the shop', () => {
    expect(takePrice('hat over 20 pounds', { currency: 'GBP', digits: 2 })?.ends.least).toBe(2000);
    expect(takePrice('hat under 3,000 JPY', { currency: 'JPY', digits: 0 })?.ends.most).toBe(3000);
  });
});
