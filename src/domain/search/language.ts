/** PostgreSQL's stemmers, by language code. A server may lack the newest. */
const STEMMERS: Readonly<Record<string, string>> = {
  ar: 'arabic',
  ca: 'catalan',
  da: 'danish',
  de: 'german',
  el: 'greek',
  en: 'english',
  es: 'spanish',
  et: 'estonian',
  eu: 'basque',
  fi: 'finnish',
  fr: 'french',
  ga: 'irish',
  hi: 'hindi',
  hu: 'hungarian',
  hy: 'armenian',
  id: 'indonesian',
  it: 'italian',
  lt: 'lithuanian',
  nb: 'norwegian',
  ne: 'nepali',
  nl: 'dutch',
  nn: 'norwegian',
  no: 'norwegian',
  pt: 'portuguese',
  ro: 'romanian',
  ru: 'russian',
  sr: 'serbian',
  sv: 'swedish',
  ta: 'tamil',
  tr: 'turkish',
  yi: 'yiddish',
};

/** `simple` leaves words as they are. */
export function stemmerFor(locale: string): string {
  return STEMMERS[new Intl.Locale(locale).language] ?? 'simple';
}

/** Words on PostgreSQL's stop lists that name or tell apart goods: a down jacket, a watering can, size S. */
const MEANINGFUL: Readonly<Record<string, readonly string[]>> = {
  english: ['all', 'can', 'don', 'down', 'no', 'not', 'off', 'out', 'over', 's', 't', 'under', 'up', 'will'],
  french: ['ete', 'm', 's', 't'],
  german: ['ohne'],
  spanish: ['sin', 'sobre', 'te'],
};

const UNLISTED_STOP_WORDS: Readonly<Record<string, readonly string[]>> = {
  french: ['cet', 'cette', 'les'],
};

export function isStopWord(word: string, isListed: boolean, language: string): boolean {
  const isException = (isListed ? MEANINGFUL : UNLISTED_STOP_WORDS)[language]?.includes(word) ?? false;
  return isListed !== isException;
}

/** The spellings of each unit of measure, which mean the same after a number. */
export const UNITS: readonly (readonly string[])[] = [
  ['mm', 'millimetre', 'millimeter'],
  ['cm', 'centimetre', 'centimeter'],
  ['m', 'metre', 'meter'],
  ['in', 'inch'],
  ['ft', 'foot', 'feet'],
  ['yd', 'yard'],
  ['g', 'gram', 'gr'],
  ['kg', 'kilogram', 'kilo'],
  ['oz', 'ounce'],
  ['lb', 'lbs', 'pound'],
  ['ml', 'millilitre', 'milliliter'],
  ['l', 'litre', 'liter'],
  ['qt', 'quart'],
  ['gal', 'gallon'],
  ['v', 'volt'],
  ['w', 'watt'],
  ['pk', 'pack'],
  ['pc', 'pcs', 'piece'],
];
