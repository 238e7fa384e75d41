import { foldLatin } from '../../platform/slug.js';
import { plainCharacters } from '../catalog/names.js';

const collator = new Intl.Collator('en', { numeric: true });

/** Sizes of one kind sort by their numbers, and the kinds come in this order. */
const KINDS = ['age', 'letter', 'number', 'other'] as const;

interface Size {
  kind: (typeof KINDS)[number];
  /** What comes before the number, such as UK. */
  system: string;
  numbers: number[];
  name: string;
}

const SIZE_WORDS: [RegExp, string][] = [
  [/\b(extra|tres|muy|sehr)[ -]?/g, 'x'],
  [/(small|petite?|klein|pequen[oa]|\bsm)\b/g, 's'],
  [/(medium|moyen(ne)?|mittel|median[oa]|\bmed|\bmd)\b/g, 'm'],
  [/(large|grande?|gross|\blg)\b/g, 'l'],
  [/(?<=\b(?:x+|\dx))[ -](?=x*[sl]\b|x\b)/g, ''],
  [/^p(?=\/s)/, 'xs'],
  [/^(\d)x$/, '$1xl'],
];
const LETTERS = /^(?:m|(\dx|x*)([sl]))t?$/;
const NUMBER = /(\d+)[ -](\d)\/(\d\d?)\b|\b([1357])\/(2|4|8|16)\b|\d*[.,]?\d+/g;

/** Each unit in the smallest of its kind, so that 500 g comes before 1 kg and 18 months before 2 years. */
const UNITS: [RegExp, number, string][] = [
  [/^(mo|mos|mths?|months?|mois|monate?|mes(es)?)$/, 1, 'age'],
  [/^(y|yrs?|years?|ans?|jahre?|anos?)$/, 12, 'age'],
  [/^(cm|cl)$/, 10, 'measure'],
  [/^(m|kg|l|liters?|litres?|gb)$/, 1000, 'measure'],
  [/^tb$/, 1_000_000, 'measure'],
  [/^("|in|inch|inches)$/, 25.4, 'measure'],
  [/^('|ft)$/, 304.8, 'measure'],
  [/^oz$/, 28.35, 'measure'],
  [/^lbs?$/, 453.6, 'measure'],
];

/** M is 0, L is 1, XL is 2 and S is -1. */
function letterRank(word: string): number | undefined {
  const match = LETTERS.exec(word);
  if (!match) return undefined;
  const [, extras = '', letter] = match;
  if (!letter) return 0;
  return ((Number.parseInt(extras, 10) || extras.length) + 1) * (letter === 's' ? -1 : 1);
}

function numbersIn(text: string): number[] {
  const numbers = [...text.matchAll(NUMBER)].map(([all, whole, over, under, aloneOver, aloneUnder]) => {
    if (whole) return Number(whole) + Number(over) / Number(under);
    const isFraction = Number(aloneOver) < Number(aloneUnder);
    return isFraction
      ? Number(aloneOver) / Number(aloneUnder)
      : Number.parseFloat(all.replace(',', '.').replace('/', '.0'));
  });
  // In dress sizes 000 is smaller than 00.
  if (/^0+$/.test(text)) return [1 - text.length];
  return /^-\d/.test(text) ? numbers.map((number, at) => (at === 0 ? -number : number)) : numbers;
}

function shortened(text: string): string {
  return SIZE_WORDS.reduce((rest, [words, letters]) => rest.replace(words, letters), text);
}

/** The same number for XL, X-Large and "extra large", and nothing for a name that is not a letter size alone. */
export function letterSizeOf(name: string): number | undefined {
  return letterRank(shortened(foldLatin(plainCharacters(name)).replaceAll('ß', 'ss')));
}

/** Among children's sizes, 6M is months and 2T is years. Elsewhere they are metres and teeth. */
function readSize(name: string, forChildren: boolean): Size {
  const text = foldLatin(plainCharacters(name))
    .replaceAll('ß', 'ss')
    .replace(/^(size|taille|grosse|talla)[ :-]+/, '');
  if (/^(preemie|newborn|nb|naissance)$/.test(text))
    return { kind: 'age', system: '', numbers: [text === 'preemie' ? -2 : -1], name };

  const short = shortened(text);
  const [first, second] = short.split(/[\s/(-]+/, 2).map(letterRank);
  if (first !== undefined) {
    const numbers = [(first + (second ?? first)) / 2, ...numbersIn(short.replace(/\dx/g, ''))];
    return { kind: 'letter', system: '', numbers, name };
  }

  const [, system, unit = ''] =
    /^(\D*?)[ .-]*\d[\d .,/-]*(?:(?:x|to )[\d .,]+)*(\p{L}+|['"])?/u.exec(text) ?? [];
  if (system === undefined) return { kind: 'other', system: '', numbers: [], name };
  const meant = (forChildren && { m: 'months', t: 'years' }[unit]) || unit;
  const [, factor = 1, measures] = UNITS.find(([pattern]) => pattern.test(meant)) ?? [];
  const numbers = numbersIn(text).map((number) => number * factor);
  return { kind: measures === 'age' ? 'age' : 'number', system, numbers, name };
}

function compareSizes(a: Size, b: Size): number {
  const differing = a.numbers.findIndex((number, at) => number !== b.numbers[at]);
  const [ours, theirs] = [a.numbers[differing], b.numbers[differing]];
  return (
    KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind) ||
    collator.compare(a.system, b.system) ||
    (ours !== undefined && theirs !== undefined ? ours - theirs : a.numbers.length - b.numbers.length) ||
    collator.compare(a.name, b.name)
  );
}

/** Whether a name is a letter size or begins with a number. */
export function isSize(name: string): boolean {
  const { kind, system } = readSize(name, false);
  return kind !== 'other' && system === '';
}

/** From small to large, and then by name whatever is no size. */
export function inSizeOrder<Item extends { name: string }>(items: readonly Item[]): Item[] {
  const forChildren = items.some(
    ({ name }) =>
      /^(\d+ ?[-–/] ?\d+ ?m|(3|6|9|12|18|24)M|[2-5]T|\d+ ?y|newborn|nb)$/i.test(name) &&
      !/^\d+ ?m$/.test(name),
  );
  return items
    .map((item) => ({ item, size: readSize(item.name, forChildren) }))
    .sort((a, b) => compareSizes(a.size, b.size))
    .map(({ item }) => item);
}

export function inNameOrder<Item extends { name: string }>(items: readonly Item[]): Item[] {
  return items.toSorted((a, b) => collator.compare(a.name, b.name));
}
