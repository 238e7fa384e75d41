import type { ScorePart } from './explanation.js';
import { grammarOf } from './grammar.js';
import { headOf, openingOf, thingsIn, wordsIn } from './heads.js';
import { isNumber } from './query.js';
import type { Ranking } from './ranking.js';
import type { Lexicon, Term } from './terms.js';
import { isSameButForNumber } from './word-forms.js';

/** One of the best matches, whose name and categories are read. */
export interface Contender {
  id: number;
  name: string;
  categoryIds: number[];
}

/** Shares of a word's weight, beside those in `SHARES`. */
const SHARES = {
  /** The head of the name is the thing sought. */
  head: 0.15,
  /** At most, for a category that holds the thing sought. */
  category: 0.6,
  /** A category of that thing alone says what a name such as "Roosevelt" does not, and makes up for it. */
  categoryForName: 0.5,
  /** The name has only another word with the same stem, such as "lighting" for "light" or Tischdecke for Tisch. */
  otherForm: -0.35,
  /** The name lacks the word, but has one that begins or ends with it, or is its beginning. */
  part: 0.3,
};
const MIN_PART_LENGTH = 3;

type NameWord = [word: string, lexeme: string];

function lexemeOf(word: string, { vocabulary }: Lexicon): string {
  return vocabulary.find(word)?.lexeme ?? word;
}

/** The lexemes that end the ways to say a word of the query. */
function endsOf({ own, shared }: Term): Set<string | undefined> {
  return new Set([...own, ...shared].map((phrase) => phrase.at(-1)));
}

function overlaps(sought: string, word: string): boolean {
  if (Math.min(sought.length, word.length) < MIN_PART_LENGTH) return false;
  return (word.startsWith(sought) || word.endsWith(sought) || sought.startsWith(word)) && !isNumber(word);
}

/** What a name gains or loses by how it writes one of the query's words. */
function wordingJudge(
  { term, weight }: Ranking['words'][number],
  { language }: Lexicon,
): (words: NameWord[]) => ScorePart | undefined {
  const ends = endsOf(term);
  // Other languages' stemmers mostly take off endings that leave a word what it is.
  const isOtherForm = ([word, lexeme]: NameWord): boolean =>
    language === 'english'
      ? term.lexemes.includes(lexeme) && !isSameButForNumber(word, term.word)
      : term.otherThings.includes(lexeme);
  return (words) => {
    const said = words.filter(([, lexeme]) => ends.has(lexeme));
    if (said.length === 0) {
      const isPart = words.some(([word]) => overlaps(term.word, word));
      return isPart ? { reason: 'part', words: [term.word], points: SHARES.part * weight } : undefined;
    }
    if (!said.every(isOtherForm)) return undefined;
    return { reason: 'form', words: [term.word], points: SHARES.otherForm * weight };
  };
}

/** For each category, from 0 to 1: how many of its contenders are the thing, and fully if it is named for it. */
function categoryFits(
  contenders: readonly Contender[],
  things: ReadonlySet<Contender>,
  isNamedForIt: (categoryId: number) => boolean,
): Map<number, number> {
  const counts = new Map<number, { all: number; things: number }>();
  for (const contender of contenders) {
    for (const id of contender.categoryIds) {
      const count = counts.get(id) ?? { all: 0, things: 0 };
      counts.set(id, { all: count.all + 1, things: count.things + Number(things.has(contender)) });
    }
  }
  return new Map(
    [...counts].map(([id, count]) => [id, isNamedForIt(id) ? 1 : count.things / (count.all + 1)]),
  );
}

/** What a product earns for being the thing sought, rather than something for it or made of it. */
function kindJudge(
  { words, terms }: Ranking,
  contenders: readonly Contender[],
  lexicon: Lexicon,
  categoryName: (id: number) => string,
): (contender: Contender) => ScorePart[] {
  const grammar = grammarOf(lexicon.language);
  const typed = terms.filter((term) => !term.isStop || grammar?.prepositions.includes(term.word));
  const head =
    grammar &&
    headOf(
      typed.map(({ word }) => word),
      grammar,
    );
  const sought = words.find(({ term }) => term.word === head);
  if (!grammar || !sought) return () => [];

  const ends = endsOf(sought.term);
  for (const lexeme of sought.term.otherThings) ends.delete(lexeme);
  const says = (word: string): boolean => ends.has(lexemeOf(word, lexicon));
  // Where a word that qualifies another is joined to it, a first word that stands alone is a head: Esstisch Eiche.
  const isIt = (phrase: string[]): boolean =>
    says(headOf(phrase, grammar, says) ?? '') || (grammar.joints !== undefined && says(phrase[0] ?? ''));
  const things = new Set(contenders.filter(({ name }) => isIt(openingOf(name))));
  const fits = categoryFits(contenders, things, (id) => thingsIn(categoryName(id)).some(isIt));
  const soleKinds = new Set([...fits.keys()].filter((id) => thingsIn(categoryName(id)).every(isIt)));
  return (contender) => {
    const standsIn =
      contender.categoryIds.some((id) => soleKinds.has(id)) && !wordsIn(contender.name).some(says);
    const fit = Math.max(0, ...contender.categoryIds.map((id) => fits.get(id) ?? 0));
    const shares = {
      head: things.has(contender) ? SHARES.head : 0,
      category: fit * SHARES.category + (standsIn ? SHARES.categoryForName : 0),
    };
    return (['head', 'category'] as const)
      .filter((reason) => shares[reason] > 0)
      .map((reason) => ({ reason, words: [sought.term.word], points: shares[reason] * sought.weight }));
  };
}

/** By product id: what the best matches gain or lose once their names and categories are read. */
export function secondLook(
  ranking: Ranking,
  contenders: readonly Contender[],
  lexicon: Lexicon,
  categoryName: (id: number) => string,
): Map<number, ScorePart[]> {
  const wordingJudges = ranking.words.map((word) => wordingJudge(word, lexicon));
  const judgeKind = kindJudge(ranking, contenders, lexicon, categoryName);
  return new Map(
    contenders.map((contender) => {
      const words = wordsIn(contender.name).map((word): NameWord => [word, lexemeOf(word, lexicon)]);
      return [
        contender.id,
        [...wordingJudges.flatMap((judge) => judge(words) ?? []), ...judgeKind(contender)],
      ];
    }),
  );
}
