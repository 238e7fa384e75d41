import type { z } from 'zod';
import { WHOLE_RATE } from '../../domain/checkout.js';
import { COUNTRY_CODES } from '../../domain/customers/address.js';
import type { Place } from '../../domain/shipping/regions.js';
import { isState, stateKey } from '../../domain/shipping/states.js';
import { isDay, momentOf, wallClock } from '../../platform/days.js';
import { fromDecimal, toDecimal } from '../../platform/money.js';
import { field } from './fields.js';

/** Form fields for shipping, tax and discounts. */

const PERCENT_DIGITS = 4;
const MAX_STATES = 500;

/** A rate, typed as `8.875` or `8,875 %`. */
export function percentage(): z.ZodType<number> {
  return field((typed, refuse) => {
    const rate = fromDecimal(typed.replace('%', '').replace(',', '.').trim(), PERCENT_DIGITS);
    if (rate !== null && rate <= WHOLE_RATE) return rate;
    return refuse({ text: 'Enter a percentage from 0 to 100, with at most four decimals.' });
  });
}

export function typedPercentage(rate: number): string {
  return toDecimal(rate, PERCENT_DIGITS).replace(/\.?0+$/, '');
}

export function day(): z.ZodType<string> {
  return field((typed, refuse) =>
    isDay(typed) ? typed : refuse({ text: 'Enter a date, such as 2030-12-31.' }),
  );
}

/** A date and a time on the shop's clock, as a `datetime-local` field sends them. */
export function moment(timeZone: string): z.ZodType<Date> {
  return field((typed, refuse) => {
    const [, date = '', time] = /^(.{10})[T ]((?:[01]\d|2[0-3]):[0-5]\d)(?::\d\d)?$/.exec(typed) ?? [];
    if (isDay(date)) return momentOf(`${date} ${time}`, timeZone);
    return refuse({ text: 'Enter a date and a time, such as 2030-12-31 18:00.' });
  });
}

export function typedMoment(at: Date, timeZone: string): string {
  return wallClock(timeZone)(at).replace(' ', 'T');
}

/** One to a line, each after its country's code: `US California`, or `US-CA`. */
export function states(): z.ZodType<Place[]> {
  return field((typed, refuse) => {
    const places = new Map<string, Place>();
    const lines = typed.split('\n').filter((line) => line.trim());
    if (lines.length > MAX_STATES) return refuse({ text: `List at most ${MAX_STATES} states.` });
    for (const line of lines) {
      const [, code = '', name = ''] = /^(\w\w)[\s:,-]+(.{1,100})$/.exec(line.trim()) ?? [];
      const country = code.toUpperCase();
      const values = { line: line.trim().slice(0, 100) };
      if (!COUNTRY_CODES.includes(country)) {
        return refuse({ text: 'Begin “{line}” with its country’s code, as in “US California”.', values });
      }
      if (!isState(country, name)) return refuse({ text: '“{line}” is no state of that country.', values });
      const state = stateKey(country, name);
      places.set(`${country} ${state}`, { country, state });
    }
    return [...places.values()];
  });
}
