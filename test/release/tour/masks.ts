import { readBackup } from '../backup.js';

/** A random key: a link's token, a payment's or a fault's reference, a picture's name, a hash. */
export const TOKEN =
  /(?<![\w-])([\w-]{43}|[0-9a-f-]{36}|[\w-]{32})(?![\w-])|\b[0-9a-f]{10,64}\b|\b[A-Z]*[0-9A-F]{16}\b/g;

const MOMENT = /\d{1,2} \p{L}+ \d{4}(,? (at )?\d\d:\d\d)?|\d{4}-\d\d-\d\d([T ][\d:.]+(Z|\+[\d:]+))?/gu;

const FIXTURE_YEAR = new Date(readBackup().manifest.createdAt).getFullYear();

function isRecent(moment: string) {
  const year = Number(/\d{4}/.exec(moment));
  return year >= FIXTURE_YEAR - 1 && year <= new Date().getFullYear() + 1;
}

/** Hides what differs from run to run. Dates long before the fixture or far ahead stay, so a wrong one shows. */
export function mask(text: string) {
  return text
    .replace(/http:\/\/127\.0\.0\.1:\d+/g, '<origin>')
    .replaceAll('%2F', '/')
    .replace(/\d+ more minutes/, '<some> more minutes')
    .replace(/\/assets\/[^/]+\//g, '/assets/<version>/')
    .replace(/^\$2b\$.*/, '<password>')
    .replace(MOMENT, (moment) => (isRecent(moment) ? '<now>' : moment))
    .replace(TOKEN, '<token>');
}
