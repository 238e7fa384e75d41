import { allOf, anyOf, queryFor } from './pattern.js';
import type { Term } from './terms.js';

/** The part of a search that lists of common words can answer. */
export interface ListedPart {
  lexemes: string[];
  /** A `tsquery` for the documents that must still be read: those with more of the query than one listed word. */
  beyond: string;
}

/** Every two of them make a condition, so their number is kept small. */
const MAX_LISTED = 6;

/** A list does not say whether a word follows itself, so it cannot serve one that the query has twice. */
export function listedPart(
  terms: readonly Term[],
  skuQuery: string,
  listed: ReadonlySet<string>,
): ListedPart | undefined {
  const mentions = terms.flatMap(({ own, shared }) =>
    [...new Map([...own, ...shared].map((phrase) => [phrase.join(' '), phrase])).values()].flat(),
  );
  const lexemes = mentions
    .filter((lexeme) => listed.has(lexeme) && mentions.indexOf(lexeme) === mentions.lastIndexOf(lexeme))
    .slice(0, MAX_LISTED);
  if (lexemes.length === 0) return undefined;

  const asQuery = (lexeme: string): string => queryFor([[lexeme]]);
  const others = mentions.filter((lexeme) => !lexemes.includes(lexeme)).map(asQuery);
  const pairs = lexemes.flatMap((one, place) =>
    lexemes.slice(place + 1).map((other) => allOf([one, other].map(asQuery))),
  );
  return { lexemes, beyond: anyOf([skuQuery, ...others, ...pairs]) };
}
