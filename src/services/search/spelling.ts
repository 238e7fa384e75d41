import type { Db } from '../../db/database.js';
import { allOf, queryFor } from '../../domain/search/pattern.js';
import type { AnalysedChunk } from '../../domain/search/query.js';
import { type Correction, correctionFor, GUESSES, isDoubtful } from '../../domain/search/spelling.js';
import { isKnown, type Lexicon, type Term, termsOf, tokenFor } from '../../domain/search/terms.js';
import { probe } from '../../repositories/search/matches.js';

const MAX_CORRECTIONS = 4;

/** By the word as it was typed. */
export type Corrections = [word: string, correction: Correction][];

async function correct(db: Db, term: Term, terms: Term[], lexicon: Lexicon): Promise<Correction | undefined> {
  const guesses = lexicon.vocabulary.guesses(term.word, GUESSES);
  const context = terms
    .filter((other) => !other.isStop && isKnown(other, lexicon.vocabulary))
    .map(({ own, shared }) => queryFor([...own, ...shared]));
  const inContext = context.length > 0 ? guesses : [];
  const [isFound, ...fits] = await probe(db, [
    queryFor([...term.own, ...term.shared]),
    ...inContext.map(({ entry }) => allOf([queryFor([[entry.lexeme]]), ...context])),
  ]);
  const checked = guesses.map((guess, place) => ({ ...guess, fitsContext: fits[place] }));
  return isFound ? undefined : correctionFor(term.word, checked, lexicon);
}

/** Finds words of the catalogue for those that find nothing. */
export async function findCorrections(
  db: Db,
  chunks: AnalysedChunk[],
  lexicon: Lexicon,
): Promise<Corrections> {
  if (chunks.every(({ tokens }) => tokens.every((token) => isKnown(token, lexicon.vocabulary)))) return [];
  const terms = termsOf(chunks, lexicon);
  const corrections: Corrections = [];
  for (const term of terms.filter((one) => isDoubtful(one, lexicon)).slice(0, MAX_CORRECTIONS)) {
    const correction = await correct(db, term, terms, lexicon);
    if (correction) corrections.push([term.word, correction]);
  }
  return corrections;
}

/** Chunks that need no change are kept. */
export function withCorrections(chunks: AnalysedChunk[], corrections: Corrections): AnalysedChunk[] {
  const byWord = new Map(corrections);
  return chunks.flatMap((chunk) => {
    if (chunk.quote > 0 || !chunk.tokens.some(({ word }) => byWord.has(word))) return chunk;
    return chunk.tokens
      .flatMap((token) => byWord.get(token.word)?.words.map(tokenFor) ?? token)
      .map((token) => ({ text: token.word, quote: 0, tokens: [token], sku: null }));
  });
}
