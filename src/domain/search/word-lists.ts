import { allOf, anyOf, queryFor } from './pattern.js';
import type { Term } from './terms.js';

/**
 * How a search uses the word lists. A word list names the products that have one common word, so a product that
 * matches only that word of the query can be ranked without reading its search document.
 */
export interface WordListUse {
  /** The stems of the query's words that are looked up in their lists. */
  lexemes: string[];
  /** A `tsquery` for the products that match the SKU, two listed words, or a word that is not listed. */
  needsDocument: string;
}

/** Each pair of listed words adds a condition to the query, so their number is kept small. */
const MAX_LISTED_WORDS = 6;

/** A word that the query has twice is not looked up, because its list does not say where a product repeats it. */
export function wordListUse(
  terms: readonly Term[],
  skuQuery: string,
  listed: ReadonlySet<string>,
): WordListUse | undefined {
  const mentions = terms.flatMap(({ own, shared }) =>
    [...new Map([...own, ...shared].map((phrase) => [phrase.join(' '), phrase])).values()].flat(),
  );
  const lexemes = mentions
    .filter((lexeme) => listed.has(lexeme) && mentions.indexOf(lexeme) === mentions.lastIndexOf(lexeme))
    .slice(0, MAX_LISTED_WORDS);
  if (lexemes.length === 0) return undefined;

  const asQuery = (lexeme: string): string => queryFor([[lexeme]]);
  const others = mentions.filter((lexeme) => !lexemes.includes(lexeme)).map(asQuery);
  const pairs = lexemes.flatMap((one, place) =>
    lexemes.slice(place + 1).map((other) => allOf([one, other].map(asQuery))),
  );
  return { lexemes, needsDocument: anyOf([skuQuery, ...others, ...pairs]) };
}
