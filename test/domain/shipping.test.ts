import { describe, expect, it } from 'vitest';
import {
  deliveriesFor,
  deliversTo,
  type ShippingMethod,
  shippingRegionOf,
} from '../../src/domain/shipping/regions.js';
import { isState } from '../../src/domain/shipping/states.js';

function region(name: string, place: string, methods: Partial<ShippingMethod>[] = [{}]) {
  const [country = '', state = ''] = place.split('-');
  const plain = { name: '', description: '', price: 500, pricePerKg: 0 };
  const open = { freeAbove: null, minWeight: null, maxWeight: null };
  return {
    id: 1,
    name,
    taxRate: 0,
    taxName: '',
    places: [{ country, state }],
    methods: methods.map((method, id) => ({ id, ...plain, ...open, ...method })),
  };
}

describe('regions that overlap', () => {
  const regions = [region('World', '*'), region('US', 'US'), region('NY', 'US-NY'), region('No', 'AQ', [])];

  it.each([
    ['US', 'new york', 'NY'],
    ['US', 'N.Y.', 'NY'],
    ['US', 'Texas', 'US'],
    ['FR', 'NY', 'World'],
  ])('put %s, %s in the narrowest', (country, state, name) => {
    expect(shippingRegionOf(regions, { country, state })?.name).toBe(name);
  });

  it('do not deliver where the narrowest has no method', () => {
    expect(['AQ', 'FR'].map((country) => deliversTo(regions, country))).toEqual([false, true]);
  });
});

describe('a misspelt state', () => {
  it('is noticed where the states are known', () => {
    expect([isState('US', 'New Yrok'), isState('CA', 'Québec'), isState('DE', 'Bayern')]).toEqual([
      false,
      true,
      true,
    ]);
  });
});

describe('a parcel', () => {
  const prices = (methods: Partial<ShippingMethod>[], grams: number, value = 0) =>
    deliveriesFor(region('', '*', methods), { grams, value }).map(({ price }) => price);

  it('pays for each started kilogram', () => {
    expect([1000, 1001].flatMap((grams) => prices([{ pricePerKg: 100 }], grams))).toEqual([600, 700]);
  });

  it('on the edge of two weight bands is in the upper one', () => {
    expect(prices([{ maxWeight: 2000 }, { minWeight: 2000, price: 900 }], 2000)).toEqual([900]);
  });

  it('goes free from the stated amount', () => {
    expect([4999, 5000].flatMap((value) => prices([{ freeAbove: 5000 }], 0, value))).toEqual([500, 0]);
  });
});
