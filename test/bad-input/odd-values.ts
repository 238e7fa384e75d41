/** If it reaches a page unescaped, in text or in an attribute, the page gains an `x-odd` element or attribute. */
export const MARKUP = `" x-odd="' x-odd='</script></textarea></title><x-odd>`;

const ODD_TEXTS = [
  ' ',
  'x'.repeat(300),
  'long '.repeat(1500),
  'line\r\nbreak',
  `O'Brien \\ %_ "&|!():*`,
  '🎩 قبعة İ\u202e',
  '{{ name }} {name} $& $1',
  'constructor',
  '__proto__',
  '//other.example/',
  '/\\other.example',
];

const ODD_NUMBERS = [
  '0',
  '-1',
  '1.5',
  '1,5',
  '1e9',
  'NaN',
  '32768',
  '999999',
  '2147483647',
  '9'.repeat(15),
  '9'.repeat(30),
];
const ODD_DATES = ['2026-02-30', '0000-01-01', '9999-12-31', '2026-13-01T25:61', '275760-09-13'];

export function encode(text: string) {
  return encodeURIComponent(text).replace(/'/g, '%27');
}

/** These are as they go on the wire, so that some can be broken there. */
export const NUL = 'a%00b';
export const BEYOND_32_BITS = '2147483648';
export const BROKEN_ENCODINGS = ['%', '%E0%A4%A', '%ED%A0%80'];
export const ODD_VALUES = [
  ...[MARKUP, ...ODD_TEXTS, ...ODD_NUMBERS, ...ODD_DATES].map(encode),
  ...BROKEN_ENCODINGS,
  BEYOND_32_BITS,
  NUL,
  '',
];

/** The odd values that come closest to passing for the real one. */
export function nearMisses(real: string) {
  if (/^\d{4}-\d\d-/.test(real)) return ODD_DATES;
  return /^[\d.]+$/.test(real) ? ODD_NUMBERS.map(encode) : ODD_TEXTS.map(encode);
}
