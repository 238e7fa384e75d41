import type { Db } from '../../db/database.js';
import { allOf, queryFor } from '../../domain/search/pattern.js';
import { type AnalysedChunk, isNumber } from '../../domain/search/query.js';
import { isKnown, isMinor, type Lexicon, type Term, termsOf, tokenFor } from '../../domain/search/terms.js';
import type { Entry } from '../../domain/search/vocabulary.js';
import { probe } from '../../repositories/search/matches.js';

const GUESSES = 5;
const MAX_CORRECTIONS = 4;
/** What a guess gains when some product has it together with the query's other words: about half an edit. */
const FITS_CONTEXT = 4;

/** Numbers, codes such as `XG7` and quoted words are taken as typed. */
function isDoubtful(term: Term, { vocabulary, synonyms }: Lexicon): boolean {
  const { chunk, word } = term;
  if (isMinor(term) || chunk.quote > 0 || isNumber(word)) return false;
  if (chunk.tokens.some((token) => isNumber(token.word))) return false;
  return !isKnown(term, vocabulary) && synonyms.alternatives([term]).length === 0;
}

/** The words to search for in place of `term`, or none when it is best left. */
async function replacementFor(db: Db, term: Term, terms: Term[], lexicon: Lexicon): Promise<Entry[]> {
  const { vocabulary } = lexicon;
  const guesses = vocabulary.guesses(term.word, GUESSES);
  // Two words run together. Had they been neighbours anywhere, the term would have been found as it is.
  const apart = vocabulary.splits(term.word).find((parts) => parts.every(({ word }) => word.length > 2));
  const context = terms
    .filter((other) => other !== term && !other.isStop && isKnown(other, vocabulary))
    .map(({ own, shared }) => queryFor([...own, ...shared]));
  const inContext = guesses.length > 1 && context.length > 0 ? guesses : [];

  const [isFound, ...fits] = await probe(db, [
    queryFor([...term.own, ...term.shared]),
    ...inContext.map(({ entry }) => allOf([queryFor([[entry.lexeme]]), ...context])),
  ]);
  if (isFound) return [];
  const [best] = guesses
    .map(({ entry, likelihood }, place) => ({
      entry,
      likelihood: likelihood + (fits[place] ? FITS_CONTEXT : 0),
    }))
    .sort((a, b) => b.likelihood - a.likelihood);
  return best ? [best.entry] : (apart ?? []);
}

/** Puts words of the catalogue in place of those that find nothing. Chunks that need no change are kept. */
export async function correctSpelling(
  db: Db,
  chunks: AnalysedChunk[],
  lexicon: Lexicon,
): Promise<AnalysedChunk[]> {
  const terms = termsOf(chunks, lexicon);
  const replacements = new Map<string, Entry[]>();
  for (const term of terms.filter((one) => isDoubtful(one, lexicon)).slice(0, MAX_CORRECTIONS)) {
    const entries = await replacementFor(db, term, terms, lexicon);
    if (entries.length > 0) replacements.set(term.word, entries);
  }
  return chunks.flatMap((chunk) => {
    if (chunk.quote > 0 || !chunk.tokens.some(({ word }) => replacements.has(word))) return chunk;
    return chunk.tokens
      .flatMap((token) => replacements.get(token.word)?.map(tokenFor) ?? token)
      .map((token) => ({ text: token.word, quote: 0, tokens: [token], sku: null }));
  });
}
