import { type Clause, clauseQuery } from './clauses.js';
import { allOf, anyOf, type Field, inSequence, queryFor } from './pattern.js';
import { barcodeOf, isMinor, type Lexicon, type Term } from './terms.js';
import type { Vocabulary } from './vocabulary.js';
import { type WordListUse, wordListUse } from './word-lists.js';

/**
 * The share of a word's weight that a product earns, by where it has the word. A long name earns less, down to
 * 1 / (1 + 25 × 0.01) = 0.8 of `name`. The gaps are wider than that loss, so that the order always holds:
 * name and description, name only, labels, description only.
 */
export const SHARES = {
  name: 1,
  perNameWord: 0.01,
  maxNameWords: 25,
  nameAndDescription: 0.38,
  nameAndLabels: 0.04,
  labels: 0.5,
  labelsAndDescription: 0.6,
  description: 0.3,
  /** Of a pair's bonus, when the two are neighbours elsewhere than in the name. */
  pairElsewhere: 0.25,
} as const;

/** Added to every word's rarity, so that having one more of the words counts even when it is common. */
const WORD_WEIGHT = 3;
const PAIR_WEIGHT = 1.2;
const RARE_SPELLING_WEIGHT = 6;

/** Every string is the text of a `tsquery`. */
export interface Ranking {
  /** Holds for a document with every clause, and with at least one. */
  all: string;
  any: string;
  /** Holds for a product whose SKU or barcode is the whole query. */
  sku: string;
  /** The lexemes of the SKUs and barcodes that the query or one of its words may be. */
  codes: string[];
  words: ({ term: Term; weight: number } & Record<Field, string>)[];
  /** All of the query's words, in their order. */
  terms: readonly Term[];
  /** Words that are neighbours in the query, or one word in a rare spelling. `needs` are the places in `words` of those that are there. */
  pairs: { words: string[]; needs: number[]; weight: number; anywhere: string; name: string }[];
  /** Unset when no word of the query has a word list. */
  wordLists: WordListUse | undefined;
}

function termQuery({ own, shared }: Term, field: Field): string {
  return queryFor([...own, ...shared], field);
}

/** BM25's inverse document frequency, by the commonest single word that says the term. */
function rarity({ own, shared }: Term, vocabulary: Vocabulary): number {
  const counts = [...own, ...shared].map(([lexeme = '', second]) => (second ? 0 : vocabulary.uses(lexeme)));
  const documentsWithWord = Math.min(Math.max(...counts), vocabulary.documents);
  return Math.log(1 + (vocabulary.documents - documentsWithWord + 0.5) / (documentsWithWord + 0.5));
}

function pairQuery(first: Term, second: Term, field: Field): string {
  const asOne = first.shared.filter((phrase) => second.shared.includes(phrase));
  const sequence = inSequence([queryFor(first.own, field), queryFor(second.own, field)]);
  return asOne.length > 0 ? anyOf([sequence, queryFor(asOne, field)]) : sequence;
}

function neighbourPairs(terms: readonly Term[], scored: Term[]): Ranking['pairs'] {
  return terms.flatMap((second, place) => {
    const first = terms[place - 1];
    if (!first) return [];
    return {
      words: [first.word, second.word],
      needs: [first, second].map((term) => scored.indexOf(term)).filter((at) => at >= 0),
      weight: PAIR_WEIGHT,
      anywhere: pairQuery(first, second, 'anywhere'),
      name: pairQuery(first, second, 'name'),
    };
  });
}

/** A rare spelling may be a brand that was meant, so the products that have it stay ahead of the common one's. */
function rareSpellings(scored: Term[]): Ranking['pairs'] {
  return scored.flatMap(({ word, lexemes, commonSpelling }, at) => {
    if (!commonSpelling) return [];
    const asTyped = lexemes.map((lexeme) => [lexeme]);
    return {
      words: [word],
      needs: [at],
      weight: RARE_SPELLING_WEIGHT,
      anywhere: queryFor(asTyped),
      name: queryFor(asTyped, 'name'),
    };
  });
}

/** `terms` are all of the query's words, and `clauses` those that select. Minor words count only in pairs. */
export function rankingFor(
  terms: readonly Term[],
  clauses: readonly Clause[],
  sku: string | null,
  { vocabulary, commonLexemes }: Lexicon,
): Ranking {
  const wholeCodes = [[sku ?? '#'], ...barcodeOf(sku)];
  const skuQuery = queryFor(wholeCodes);
  const queries = clauses.map(clauseQuery);
  const telling = clauses.flat().filter((term) => !isMinor(term));
  const distinct = new Map((telling.length > 0 ? telling : terms).map((term) => [term.lexemes[0], term]));
  const scored = [...distinct.values()];
  return {
    all: anyOf([allOf(queries), skuQuery]),
    any: anyOf([...queries, skuQuery]),
    sku: skuQuery,
    codes: [...new Set([...wholeCodes, ...terms.flatMap(({ shared }) => shared)].flat())].filter((lexeme) =>
      /^#./.test(lexeme),
    ),
    wordLists: wordListUse(terms, skuQuery, commonLexemes),
    words: scored.map((term) => ({
      term,
      weight: WORD_WEIGHT + rarity(term, vocabulary),
      anywhere: termQuery(term, 'anywhere'),
      name: termQuery(term, 'name'),
      labels: termQuery(term, 'labels'),
      description: termQuery(term, 'description'),
    })),
    terms,
    pairs: [...neighbourPairs(terms, scored), ...rareSpellings(scored)],
  };
}
