import { DAY, HOUR, MINUTE, SECOND } from '../../platform/clock.js';

/** The pause after each failure in a row. One more failure halts the order. */
export const RETRY_PAUSES = [
  2 * SECOND,
  10 * SECOND,
  30 * SECOND,
  2 * MINUTE,
  10 * MINUTE,
  30 * MINUTE,
  HOUR,
];

/** No provider keeps a payment page open for longer. */
const UNPAID_HORIZON = DAY;
const UNSETTLED_HORIZON = 30 * DAY;

/** How long to wait before asking a gateway again about an attempt of this age, or null to stop asking. */
export function checkPause(age: number, answer: 'unpaid' | 'pending' | 'unknown'): number | null {
  if (age > (answer === 'unpaid' ? UNPAID_HORIZON : UNSETTLED_HORIZON)) return null;
  return Math.min(HOUR, answer === 'unknown' ? Math.max(5 * SECOND, age / 10) : Math.max(MINUTE, age / 2));
}
