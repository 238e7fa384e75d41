export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** Tells the time. The shop asks nothing else, so a test that passes its own clock moves time for all of it. */
export interface Clock {
  now(): Date;
}

export const systemClock: Clock = { now: () => new Date() };

/** The moment `ms` from now, or before now when it is negative. */
export function fromNow(clock: Clock, ms: number): Date {
  return new Date(clock.now().getTime() + ms);
}

/** The milliseconds that have passed since `moment`. */
export function timeSince(clock: Clock, moment: Date): number {
  return clock.now().getTime() - moment.getTime();
}
