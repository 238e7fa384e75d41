import { foldLatin } from '../../platform/slug.js';
import { COLOUR_FAMILIES } from '../filters/colour-words.js';
import type { Grammar } from './grammar.js';
import { UNITS } from './language.js';
import { isNumber } from './query.js';

/** Colours, sizes and units may stand on either side of what a thing is, and are passed over. */
const DESCRIPTIVE = new Set([
  ...Object.entries(COLOUR_FAMILIES).flatMap(([colour, { words }]) => [colour, ...words.split(' ')]),
  ...'small medium large xs xl xxl size'.split(' '),
  ...UNITS.flat(),
]);

/** A dash, comma or bracket ends the part of a name that says what the product is. */
const ASIDE = /\s[-–—|/]\s|[,:;]\s|\s[([]/;

const PLAIN_LETTERS: Readonly<Record<string, string>> = { ß: 'ss', æ: 'ae', ø: 'o', œ: 'oe', '’': "'" };

function plain(text: string): string {
  return foldLatin(text.replace(/[™®©]/g, '')).replace(
    /[ßæøœ’]/g,
    (letter) => PLAIN_LETTERS[letter] ?? letter,
  );
}

/** Close to the words of the index, for the words that are not numbers. */
export function wordsIn(text: string): string[] {
  const lower = text.toLowerCase();
  const isAscii = /^[ -~]*$/.test(lower);
  return (
    (isAscii ? lower : plain(lower))
      .replace(/'s\b/g, 's')
      .match(isAscii ? /\d+|[a-z]+/g : /\d+|[\p{L}\p{M}]+/gu) ?? []
  );
}

/**
 * The head of a phrase is the word that says what the thing is: "ketchup" in "tomato ketchup", and "case" in "case
 * for phones". A word that `isSought` is not passed over, so that "blood orange" is an orange.
 */
export function headOf(
  words: readonly string[],
  { isHeadFirst, prepositions }: Grammar,
  isSought: (word: string) => boolean = () => false,
): string | undefined {
  // After a number, "in" is a unit.
  const end = words.findIndex(
    (word, at) => at > 0 && prepositions.includes(word) && !(word === 'in' && isNumber(words[at - 1] ?? '')),
  );
  const phrase = (end < 0 ? words : words.slice(0, end)).filter((word) => word.length > 1 && !isNumber(word));
  if (!isHeadFirst) phrase.reverse();
  return phrase.find((word) => !DESCRIPTIVE.has(word) || isSought(word)) ?? phrase[0];
}

/** The words of a product's name up to its first aside: "Tomato - Hybrid" is a tomato. */
export function openingOf(name: string): string[] {
  return wordsIn(name.split(ASIDE, 1)[0] ?? '');
}

/** The things that a category's name lists: "Potatoes, Onions & Tomatoes" has three. */
export function thingsIn(categoryName: string): string[][] {
  return categoryName.split(/[,&/+]|\s(?:and|et|und|y|en|og|och)\s/i).map(wordsIn);
}
