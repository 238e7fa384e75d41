import type { Phrase } from './pattern.js';
import { type AnalysedChunk, isNumber, MAX_QUERY_WORDS, type Token } from './query.js';
import { SYNONYM_LIMITS, type Thesaurus } from './thesaurus.js';
import type { Entry, Vocabulary } from './vocabulary.js';
import { compoundsOf, otherForms } from './word-forms.js';

/** What the shop knows about words. */
export interface Lexicon {
  /** The name of its stemmer. */
  language: string;
  /** Whether a word is an ordinary one of the language. Unset where that is not known. */
  isOrdinary?: (word: string) => boolean;
  vocabulary: Vocabulary;
  synonyms: Thesaurus;
  units: Thesaurus;
  /** Those that have word lists. */
  commonLexemes: ReadonlySet<string>;
}

/** A word of the query, with every way in which a document may say it. */
export interface Term extends Token {
  chunk: AnalysedChunk;
  /** Ways to say this word alone. */
  own: Phrase[];
  /** Ways to say it together with its neighbours: `tshirt` for the `t` and for the `shirt` of `t shirt`. */
  shared: Phrase[];
  isUnit: boolean;
  /** Those of its own ways that name another thing, which is for it or made of it. */
  otherThings: string[];
  /** Set when the word is a rare spelling of this common one, which is among its own ways. */
  commonSpelling?: Entry;
}

const MAX_JOINED_WORDS = 3;
const MAX_SPLITS = 2;
/** Every document with both halves is read to see if they are neighbours, which a rare word must not wait for. */
const MAX_READ_FOR_SPLIT = 500;
const MIN_SKU_PREFIX = '#abc'.length;

export function tokenFor({ word, lexeme }: Entry): Token {
  return { word, lexemes: [lexeme], isStop: false };
}

/** A stop word or a unit, which says little without its neighbours. */
export function isMinor({ isStop, isUnit }: Term): boolean {
  return isStop || isUnit;
}

export function isKnown({ lexemes }: Token, vocabulary: Vocabulary): boolean {
  return lexemes.some((lexeme) => vocabulary.uses(lexeme) > 0);
}

/** `backpack` also finds `back pack`, and `tshirt` finds `t shirt`. */
function splitsOf(token: Token, vocabulary: Vocabulary): Phrase[] {
  function isWorthAsking([first, second]: [Entry, Entry]): boolean {
    if (first.word.length === 1) return first.word !== 'a' && second.word.length > 2;
    const withBoth = (first.inDocuments * second.inDocuments) / vocabulary.documents;
    return withBoth <= MAX_READ_FOR_SPLIT || !isKnown(token, vocabulary);
  }
  return vocabulary
    .splits(token.word)
    .filter(isWorthAsking)
    .slice(0, MAX_SPLITS)
    .map((parts) => parts.map(({ lexeme }) => lexeme));
}

/** `back pack` also finds `backpack`, and `back packs` does even when only the singular is in the catalogue. */
function joinOf(span: readonly Token[], vocabulary: Vocabulary): Phrase[] {
  if (span.length < 2 || span.length > MAX_JOINED_WORDS || span.some(({ word }) => isNumber(word))) return [];
  const start = span.slice(0, -1).reduce((text, { word }) => text + word, '');
  const [word, stem] = [start + span.at(-1)?.word, start + span.at(-1)?.lexemes[0]];
  const lexeme = vocabulary.find(word)?.lexeme ?? vocabulary.find(stem)?.lexeme ?? stem;
  return vocabulary.uses(lexeme) > 0 ? [[lexeme]] : [];
}

/** A barcode is found only whole. This gives its lexeme as `barcode_lexeme` does, if the text could be one. */
export function barcodeOf(sku: string | null): Phrase[] {
  return sku && /\d{3}/.test(sku) ? [[sku.replace(/^#0*/, '##')]] : [];
}

/** A word of the catalogue is meant as a word: `pump` does not ask for the SKU `PUMPKIN-1`. */
function skuOf({ sku, tokens }: AnalysedChunk, vocabulary: Vocabulary): Phrase[] {
  const [first] = tokens;
  if (!sku || !first) return [];
  if (tokens.length > 1) return [[sku.length < MIN_SKU_PREFIX ? sku : `${sku}*`]];
  if (sku.length < MIN_SKU_PREFIX || first.isStop) return [];
  if (!isKnown(first, vocabulary)) return [[`${sku}*`]];
  return isNumber(first.word) ? [[sku]] : [];
}

/** A word's other forms and spellings, and the compounds that it is part of or may be parted into. */
function relativesOf(token: Token, lexicon: Lexicon): Pick<Term, 'own' | 'otherThings'> {
  const { vocabulary, language, isOrdinary } = lexicon;
  const forms = language === 'english' && isOrdinary ? otherForms(token.word, vocabulary, isOrdinary) : [];
  const { kinds, others } = compoundsOf(token, vocabulary, language);
  const lexemes = new Set([...forms, ...kinds, ...others].map(({ lexeme }) => lexeme));
  return {
    own: [...[...lexemes].map((lexeme) => [lexeme]), ...splitsOf(token, vocabulary)],
    otherThings: others.map(({ lexeme }) => lexeme),
  };
}

export function termsOf(chunks: readonly AnalysedChunk[], lexicon: Lexicon): Term[] {
  const { vocabulary, synonyms, units } = lexicon;
  const terms = chunks
    .flatMap((chunk) => chunk.tokens.map((token) => ({ token, chunk })))
    .slice(0, MAX_QUERY_WORDS)
    .map(({ token, chunk }, place, all): Term => {
      const isNumberAt = (offset: number): boolean => isNumber(all[place + offset]?.token.word ?? '');
      const spellings = isNumberAt(-1) ? units.alternatives([token]) : [];
      const isTimesSign = token.word === 'x' && (isNumberAt(-1) || isNumberAt(-2)) && isNumberAt(1);
      const isLoose = chunk.quote === 0 && !token.isStop && !isNumber(token.word);
      const { own, otherThings } = isLoose ? relativesOf(token, lexicon) : { own: [], otherThings: [] };
      return {
        ...token,
        chunk,
        own: [...token.lexemes.map((lexeme) => [lexeme]), ...spellings, ...own],
        otherThings,
        shared: chunk.quote === 0 ? [...skuOf(chunk, vocabulary), ...barcodeOf(chunk.sku)] : [],
        isUnit: spellings.length > 0,
        isStop: token.isStop || isTimesSign,
      };
    });

  for (let from = 0; from < terms.length; from++) {
    for (let to = from + 1; to <= Math.min(terms.length, from + SYNONYM_LIMITS.words); to++) {
      const span = terms.slice(from, to);
      if (span.some(({ chunk }) => chunk.quote > 0)) break;
      const phrases = [...synonyms.alternatives(span), ...joinOf(span, vocabulary)];
      for (const term of span) (span.length === 1 ? term.own : term.shared).push(...phrases);
    }
  }
  return terms;
}
