import { otherSpelling } from '../../platform/spellings.js';
import { grammarOf } from './grammar.js';
import type { Token } from './query.js';
import type { Entry, Vocabulary } from './vocabulary.js';

/** English plurals that the stemmer does not tie to their singulars. Each may also end a longer word. */
const IRREGULAR_ENDINGS = `cactus:cacti calf:calves child:children foot:feet fungus:fungi goose:geese half:halves
  hoof:hooves knife:knives leaf:leaves loaf:loaves louse:lice man:men mouse:mice scarf:scarves sheaf:sheaves
  shelf:shelves tooth:teeth wife:wives wolf:wolves`;
/** These are only whole words: a shelf is no elf. */
const IRREGULAR_WORDS = 'antenna:antennae bus:buses dwarf:dwarves elf:elves gas:gases lens:lenses ox:oxen';

function bothWays(pairs: string): [string, string][] {
  return pairs.split(/\s+/).flatMap((pair) => {
    const [singular = '', plural = ''] = pair.split(':');
    return [
      [singular, plural],
      [plural, singular],
    ];
  });
}

const BY_ENDING = bothWays(IRREGULAR_ENDINGS);
const BY_WORD = new Map([...BY_ENDING, ...bothWays(IRREGULAR_WORDS)]);

const MIN_PART_LENGTH = 3;
const MAX_COMPOUNDS = 40;

/** The plural of `bookshelf` or the singular of `loaves`. Before an ending must stand a word, so `ramen` has none. */
function irregularForm(word: string, isWord: (text: string) => boolean): string | undefined {
  const [ending, other] = BY_ENDING.find(([one]) => word.endsWith(one)) ?? ['', ''];
  const start = word.slice(0, word.length - ending.length);
  const isCompound = ending !== '' && (start === 'wo' || (start.length >= MIN_PART_LENGTH && isWord(start)));
  return isCompound ? start + other : BY_WORD.get(word);
}

/** Whether two English words are the same but for a regular plural ending. */
export function isSameButForNumber(one: string, other: string): boolean {
  const [short = '', long] = one.length < other.length ? [one, other] : [other, one];
  return [short, `${short}s`, `${short}es`, short.replace(/y$/, 'ies')].includes(long);
}

/** The catalogue's words that are an English word's irregular plural or singular, or its other spelling. */
export function otherForms(word: string, vocabulary: Vocabulary, isWord: (text: string) => boolean): Entry[] {
  const forms = [irregularForm(word, isWord), otherSpelling(word)].filter((form) => form !== undefined);
  return forms.flatMap((form) => {
    const numbers = [form, `${form}s`, form.replace(/s$/, '')];
    return numbers.flatMap((one) => vocabulary.find(one) ?? []).slice(0, 1);
  });
}

export interface Compounds {
  /** Kinds of the thing, as Lederjacke is of Jacke, and its plural or singular if that has another stem. */
  kinds: Entry[];
  /** Things that are for it or made of it, as Lederjacke is of Leder. */
  others: Entry[];
}

/** A stemmer may take an ending off a compound and leave it on the short word, so stems alone miss some. */
const PLURAL_ENDING = /^(?:[nrs]|[ao]r|[klnpst]?en|er?)?$/;

/** What stands before `part` in a word that ends with it, or with it and an `ending`. */
function before(whole: string, part: string, ending = /^$/): string | undefined {
  const at = whole.lastIndexOf(part);
  return at >= 0 && ending.test(whole.slice(at + part.length)) ? whole.slice(0, at) : undefined;
}

/** Whether the last consonants of `start` make another word of `part`, as the r of Basmatireis makes Reis of Eis. */
function hasRival(start: string, part: string, isKnown: (text: string) => boolean): boolean {
  const [consonants = ''] = start.match(/[^aeiouy]*$/) ?? [];
  return [...consonants].some((_, at) => isKnown(consonants.slice(at) + part));
}

/**
 * The catalogue's longer words that have this one as a part, in a language that joins its compounds. The other part
 * must be a word too, or the compound must be in a product's name, since "praktisch" is no kind of "Tisch".
 */
export function compoundsOf({ word, lexemes }: Token, vocabulary: Vocabulary, language: string): Compounds {
  const { joints, numberChanges = [] } = grammarOf(language) ?? {};
  const [lexeme = word] = lexemes;
  if (!joints || lexeme.length < MIN_PART_LENGTH) return { kinds: [], others: [] };
  const isWord = (part: string): boolean =>
    part.length >= MIN_PART_LENGTH && vocabulary.find(part)?.isStop === false;
  const isKnown = (text: string): boolean => isWord(text) || vocabulary.uses(text) > 0;
  const forms = numberChanges.flatMap(([ending, other]) =>
    ending.test(word) ? word.replace(ending, other) : [],
  );

  function endsIn(entry: Entry, part: string, start = ''): boolean {
    if (start.length < MIN_PART_LENGTH) return false;
    const isJoined = (joint: string): boolean =>
      start.endsWith(joint) && isWord(start.slice(0, start.length - joint.length));
    if ((joints ?? []).some(isJoined)) return true;
    // A first part may lose its ending, as Erdbeere does in Erdbeereis.
    const isClipped = ['e', 'en'].some((ending) => isWord(start + ending));
    return entry.inNames > 0 && (isClipped || !hasRival(start, part, isKnown));
  }

  function isKind(entry: Entry): boolean {
    const start = before(entry.word, word, PLURAL_ENDING);
    if (start !== undefined) return endsIn(entry, word, start);
    return (
      endsIn(entry, lexeme, before(entry.lexeme, lexeme)) ||
      forms.some((form) => entry.word === form || endsIn(entry, form, before(entry.word, form)))
    );
  }

  function isOther(entry: Entry): boolean {
    const rest = entry.word.startsWith(word) ? entry.word.slice(word.length) : '';
    const isJoined = (joint: string): boolean => rest.startsWith(joint) && isWord(rest.slice(joint.length));
    return (joints ?? []).some(isJoined) || (entry.inNames > 0 && Math.min(word.length, rest.length) > 4);
  }

  const longer = vocabulary.containing([word, lexeme, ...forms]);
  const kinds = longer.filter(isKind).slice(0, MAX_COMPOUNDS);
  return { kinds, others: longer.filter(isOther).slice(0, MAX_COMPOUNDS - kinds.length) };
}
