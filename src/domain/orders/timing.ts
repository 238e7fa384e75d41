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

/** How long a payment is watched while its order is not shipped. */
export const UNSHIPPED_HORIZON = 90 * DAY;
/** A card's refund can fail for a month, and a dispute can take half a year. */
const REFUND_HORIZON = 30 * DAY;
const DISPUTE_HORIZON = 180 * DAY;

/** Why a payment that has arrived is still asked about. Each is the time since that reason arose. */
export interface Watch {
  unshipped?: number | undefined;
  unread?: number | undefined;
  refund?: number | undefined;
  dispute?: number | undefined;
}

/** How long to wait before asking what has become of a payment, or null to leave that to webhooks. */
export function watchPause({ unshipped, unread, refund, dispute }: Watch): number | null {
  const growing = (age: number): number => Math.min(6 * HOUR, Math.max(10 * MINUTE, age / 4));
  const pauses = [
    unshipped !== undefined && unshipped < UNSHIPPED_HORIZON && growing(unshipped),
    unread !== undefined && unread < UNSETTLED_HORIZON && growing(unread),
    refund !== undefined && refund < REFUND_HORIZON && DAY,
    dispute !== undefined && dispute < DISPUTE_HORIZON && DAY,
  ].filter((pause) => pause !== false);
  return pauses.length > 0 ? Math.min(...pauses) : null;
}
