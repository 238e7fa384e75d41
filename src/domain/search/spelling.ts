import { isSlip } from './edit-distance.js';
import { isNumber } from './query.js';
import { isKnown, isMinor, type Lexicon, type Term } from './terms.js';
import type { Entry, Guess } from './vocabulary.js';

/** What to do about a word that finds nothing: search for `words` in its place, or only offer them. */
export interface Correction {
  words: Entry[];
  isSure: boolean;
}

export interface CheckedGuess extends Guess {
  /** Whether some product has it together with the query's other words. Unset when there are none. */
  fitsContext?: boolean;
}

export const GUESSES = 5;
const ONE_EDIT = 1;
/** What a guess gains when it fits the context: about half an edit. */
const FITS_CONTEXT = 4;
/** A shorter word is one edit from many others, and a word shorter than `twoEdits` is two from many. */
const TELLING_LENGTH = { oneEdit: 5, twoEdits: 8 };
/** Where any word may be an ordinary one, a word must be this long to be replaced. */
const UNLISTED_LENGTH = { slip: 5, anyEdit: 8 };
/** A spelling is a stray when few products have it, and several times as many have a word one edit away. */
const STRAY = { maxUses: 5, outnumbered: 5, minLength: 4 };

/** Numbers, codes such as `XG7`, quoted words and the owner's synonyms are taken as typed. */
function mayBeMisspelt(term: Term, { synonyms }: Lexicon): boolean {
  const { chunk } = term;
  if (isMinor(term) || chunk.quote > 0 || chunk.tokens.some(({ word }) => isNumber(word))) return false;
  return synonyms.alternatives([term]).length === 0;
}

export function isDoubtful(term: Term, lexicon: Lexicon): boolean {
  return mayBeMisspelt(term, lexicon) && !isKnown(term, lexicon.vocabulary);
}

/**
 * With no list of ordinary words, the edit itself must look like a mistake. Words that differ in their first letter,
 * or short ones that differ in one letter, are mostly both words: Dose and Hose, mouton and bouton.
 */
function looksMistyped(typed: string, { entry, cost, fitsContext }: CheckedGuess): boolean {
  if (entry.word[0] !== typed[0] || typed.length < UNLISTED_LENGTH.slip) return false;
  const isLong = typed.length >= UNLISTED_LENGTH.anyEdit;
  if (cost > ONE_EDIT) return isLong && fitsContext === true;
  return isLong || isSlip(cost) || fitsContext === true;
}

/** One sign is enough, but two edits need two if the first letter changes. */
function isStrong(typed: string, guess: CheckedGuess, { isOrdinary }: Lexicon): boolean {
  if (!isOrdinary) return looksMistyped(typed, guess);
  const { entry, cost, fitsContext } = guess;
  const isTelling = typed.length >= (cost <= ONE_EDIT ? TELLING_LENGTH.oneEdit : TELLING_LENGTH.twoEdits);
  const signs = [isTelling, entry.inNames > 0, fitsContext].filter(Boolean).length;
  const isNear = cost <= ONE_EDIT || entry.word[0] === typed[0];
  return signs >= (isNear ? 1 : 2);
}

/** An ordinary word of the language is never replaced, however near it is to one of the catalogue. */
export function correctionFor(
  typed: string,
  guesses: readonly CheckedGuess[],
  lexicon: Lexicon,
): Correction | undefined {
  const worth = (guess: CheckedGuess): number => guess.likelihood + (guess.fitsContext ? FITS_CONTEXT : 0);
  const [best] = guesses.toSorted((a, b) => worth(b) - worth(a));
  if (lexicon.isOrdinary?.(typed)) {
    const isWorthAsking = best && best.cost <= ONE_EDIT && best.fitsContext !== false;
    return isWorthAsking ? { words: [best.entry], isSure: false } : undefined;
  }
  if (best) return { words: [best.entry], isSure: isStrong(typed, best, lexicon) };
  // Two words run together. Had they been neighbours anywhere, the term would have been found as it is.
  const apart = lexicon.vocabulary.splits(typed).find((parts) => parts.every(({ word }) => word.length > 2));
  const isSure = lexicon.isOrdinary !== undefined || typed.length >= UNLISTED_LENGTH.anyEdit;
  return apart && { words: apart, isSure };
}

/** The usual spelling of a word that a few products have misspelt, as they may have "tumeric". */
export function commonSpellingOf(term: Term, lexicon: Lexicon): Entry | undefined {
  const { vocabulary, isOrdinary } = lexicon;
  const { word, lexemes, own } = term;
  const uses = vocabulary.uses(lexemes[0] ?? '');
  const isRare = uses > 0 && uses <= STRAY.maxUses && word.length >= STRAY.minLength;
  if (!isRare || !mayBeMisspelt(term, lexicon) || isOrdinary?.(word)) return undefined;

  function isMeant(guess: Guess): boolean {
    const { entry, cost } = guess;
    const many = STRAY.outnumbered * uses;
    if (cost > ONE_EDIT || vocabulary.uses(entry.lexeme) < many || own.flat().includes(entry.lexeme))
      return false;
    if (!isOrdinary) return looksMistyped(word, guess);
    // A short word is often a brand or an abbreviation, and one edit from some common word by chance.
    return word.length >= TELLING_LENGTH.oneEdit || (isSlip(cost) && entry.inNames >= many);
  }
  return vocabulary.guesses(word, GUESSES, ONE_EDIT).find(isMeant)?.entry;
}
