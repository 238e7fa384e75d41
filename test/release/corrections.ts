export interface Correction {
  /** Matches the step or the message, as a failing test names it. */
  at: RegExp;
  /** A statement that the test reports as missing, or part of one. */
  was: string | RegExp;
  /** What stands in its place. Without it, the statement is no longer expected. */
  now?: string;
  reason: string;
}

const FELT_HAT = /^\w+ \/products\/felt-hat\b/;
const GROUPED = 'A product with variants is a ProductGroup, in which each variant holds its offer.';

/**
 * Where today's shop rightly differs from what release 1 did on the tour. For example:
 *
 *     { at: /^GET \/cart/, was: '1 items', now: '1 item', reason: 'The plural was wrong.' },
 */
export const CORRECTIONS: Correction[] = [
  { at: FELT_HAT, was: /^ld\+json\.@type = Product$/, now: '$&Group', reason: GROUPED },
  { at: FELT_HAT, was: /^ld\+json\.offers\.(\d)\.name/, now: 'ld+json.hasVariant.$1.color', reason: GROUPED },
  { at: FELT_HAT, was: /^ld\+json\.offers\.(\d)/, now: 'ld+json.hasVariant.$1.offers', reason: GROUPED },
  {
    at: /^POST \/account\/(forgot-password|details)/,
    was: 'we have sent',
    now: 'we are sending',
    reason: 'The message had only been queued.',
  },
  {
    at: /^POST \/account\/sign-in/,
    was: 'the link that we sent you',
    now: 'the link that confirms your address',
    reason: 'The link may still be waiting in the outbox.',
  },
  {
    at: /Please check the stock for order 1052/,
    was: /.+/s,
    reason: 'Its stock was confirmed while the request was waiting, so the request is dropped.',
  },
];
