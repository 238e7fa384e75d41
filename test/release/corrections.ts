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
  {
    at: /^GET \/(products\?page=2|categories\/(sample-)?trimmings) /,
    was: /plume|Plume|^span\[class="badge"\]|Sold out|card-summary|The last one|3,490/,
    reason: 'What is sold out comes last, which is on the next page.',
  },
  {
    at: /^GET \/(categories\/sample-hats|search)\/filter\/colour\/blue/,
    was: /badge accent|: Sale$|price reduced|12,990|14,990|^span\[class="unseen"\]|: Was$/,
    reason: 'The card showed the sale price of a variant that is not blue.',
  },
  {
    at: /^GET \/sitemap-shop\.xml/,
    was: /\/departments\/(millinery|costume)$|\/categories\/(?!sample-|trimmings)/,
    reason: 'Sections without a published product are left out.',
  },
  {
    at: /^POST \/admin\/imports\/2\/confirm/,
    was: /^departments 7|department_id = 7/,
    reason: 'The department Catalogue had been renamed, and an import that names it no longer makes a twin.',
  },
  {
    at: /^GET \/(products\/straw-hat|pages\/hat-care|checkout\/address| )/,
    was: /\/departments\/catalogue|: Catalogue$|^span\[class="card-name"\]/,
    reason: 'That twin stood in the menu and on the front page.',
  },
  {
    at: /^GET \/admin\/departments\?q=trim/,
    was: 'does not show “Footwear”',
    reason: 'It is in the list of places to move to.',
  },
  {
    at: /^POST \/admin\/products\/64\/pictures /,
    was: /^pictures 8[23]: position/,
    reason: 'The order is the same, without the gap that a removed picture left in the numbers.',
  },
  {
    at: /^GET \/wishlist\/elsewhere/,
    was: 'image/tiff"',
    now: 'image/tiff,.heic,.heif"',
    reason: 'HEIC photos are taken too.',
  },
];
