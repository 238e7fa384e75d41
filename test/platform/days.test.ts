import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { addDays, dayOf, endOfDay, isDay, startOfDay } from '../../src/platform/days.js';

describe('a day on the shop’s calendar', () => {
  it('is shorter when the clocks go forward', () => {
    expect(startOfDay('2026-03-29', 'Europe/Berlin').toISOString()).toBe('2026-03-28T23:00:00.000Z');
    expect(endOfDay('2026-03-29', 'Europe/Berlin').toISOString()).toBe('2026-03-29T22:00:00.000Z');
  });

  it('holds its own moments and none before, in any time zone', () => {
    const zones = fc.constantFrom(...Intl.supportedValuesOf('timeZone'));
    fc.assert(
      fc.property(zones, fc.nat(3000), (zone, later) => {
        const day = addDays('2020-01-01', later);
        const start = startOfDay(day, zone).getTime();
        expect([dayOf(start - 1, zone), dayOf(start, zone)]).toEqual([addDays(day, -1), day]);
      }),
      { seed: 1, numRuns: 100 },
    );
  });

  it('must exist', () => {
    expect(['2028-02-29', '2026-02-29', '2026-13-01', '1/2/2026', ''].filter(isDay)).toEqual(['2028-02-29']);
  });
});
