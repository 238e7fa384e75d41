/** A day is a date on the shop's calendar, written 2026-03-29 as a date field sends it. */

const MINUTE = 60_000;
const MINUTES_A_DAY = 24 * 60;

export function isDay(text: string): boolean {
  return /^2\d{3}-\d\d-\d\d$/.test(text) && !Number.isNaN(Date.parse(text)) && addDays(text, 0) === text;
}

export function addDays(day: string, count: number): string {
  return new Date(Date.parse(day) + count * MINUTES_A_DAY * MINUTE).toISOString().slice(0, 10);
}

const clocks = new Map<string, Intl.DateTimeFormat>();

/** Writes moments as `2026-03-29 14:05`, which sorts as text and which spreadsheets read as a time. */
export function wallClock(timeZone: string): (moment: Date | number) => string {
  const clock =
    clocks.get(timeZone) ??
    new Intl.DateTimeFormat('sv', { dateStyle: 'short', timeStyle: 'short', timeZone });
  clocks.set(timeZone, clock);
  return clock.format;
}

export function dayOf(moment: Date | number, timeZone: string): string {
  return wallClock(timeZone)(moment).slice(0, 10);
}

/**
 * The moment of a day, or of a time written as `wallClock` does. It is found by halving, because a time that the
 * clocks skip, even midnight, begins when they have passed it.
 */
export function momentOf(time: string, timeZone: string): Date {
  const clock = wallClock(timeZone);
  let before = Date.parse(time.slice(0, 10)) / MINUTE - MINUTES_A_DAY;
  let within = before + 3 * MINUTES_A_DAY;
  while (within - before > 1) {
    const middle = Math.floor((before + within) / 2);
    if (clock(middle * MINUTE) < time) before = middle;
    else within = middle;
  }
  return new Date(within * MINUTE);
}

export function startOfDay(day: string, timeZone: string): Date {
  return momentOf(day, timeZone);
}

/** The first moment that is no longer part of the day. */
export function endOfDay(day: string, timeZone: string): Date {
  return startOfDay(addDays(day, 1), timeZone);
}
