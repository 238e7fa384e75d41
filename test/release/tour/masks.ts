/** A random key: a link's token, a payment's or a fault's reference, a picture's name, a hash. */
export const TOKEN =
  /(?<![\w-])([\w-]{43}|[0-9a-f-]{36}|[\w-]{32})(?![\w-])|\b[0-9a-f]{10,64}\b|\b[A-Z]*[0-9A-F]{16}\b/g;

const MOMENT = /\d{1,2} \p{L}+ \d{4}(,? (at )?\d\d:\d\d)?|\d{4}-\d\d-\d\d([T ][\d:.]+(Z|\+[\d:]+))?/gu;

/**
 * Hides what differs from run to run. Dates far from today stay, since a template that is no longer given
 * its date prints today's.
 */
export function mask(text: string) {
  const thisYear = new Date().getFullYear();
  return text
    .replace(/http:\/\/127\.0\.0\.1:\d+/g, '<origin>')
    .replaceAll('%2F', '/')
    .replace(/\d+ more minutes/, '<some> more minutes')
    .replace(/\/assets\/[^/]+\//g, '/assets/<version>/')
    .replace(/^\$2b\$.*/, '<password>')
    .replace(MOMENT, (moment) => (Math.abs(Number(/\d{4}/.exec(moment)) - thisYear) <= 1 ? '<now>' : moment))
    .replace(TOKEN, '<token>');
}
