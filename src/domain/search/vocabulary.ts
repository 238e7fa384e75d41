import { editDistance, hasMoreBitsThan, letterMask } from './edit-distance.js';
import { type Analysis, isNumber } from './query.js';

export type WordCount = [
  word: string,
  lexeme: string,
  inDocuments: number,
  inNames: number,
  isStop?: boolean,
];

export interface Entry {
  word: string;
  lexeme: string;
  isStop: boolean;
  inDocuments: number;
  inNames: number;
}

export interface Guess {
  entry: Entry;
  /** Of the edits between the two: see `editDistance`. */
  cost: number;
  /** Higher is likelier. */
  likelihood: number;
}

/** Words of one length, with their letter masks side by side for a quick scan. */
interface WordsOfOneLength {
  entries: Entry[];
  masks: number[];
}

const MIN_CORRECTED_LENGTH = 3;
const MIN_LENGTH_FOR_TWO_EDITS = 6;
/** What it costs to take `fedo` as `fedora`: more than one edit, and less than two. */
const UNFINISHED_COST = 1.3;
/** A word must be e^8 times as common to be worth one more edit. */
const EDIT_PENALTY = 8;
const FIRST_LETTER_PENALTY = 1;
const NAME_WEIGHT = 20;

/** Shoppers type what things are called, and seldom the words that fill every description. */
function commonness({ inDocuments, inNames }: Entry): number {
  return Math.log2(1 + inDocuments) + NAME_WEIGHT * inNames;
}

/** The words of published products and pages, and how common each is. */
export class Vocabulary {
  documents = 0;
  private readonly byWord = new Map<string, Entry>();
  private readonly usesByLexeme = new Map<string, number>();
  private readonly byLength = new Map<number, WordsOfOneLength>();
  private readonly byInitial = new Map<string, Entry[]>();

  get size(): number {
    return this.byWord.size;
  }

  /** Counts are changes: negative for words that an edit took away. */
  add(documents: number, counts: readonly WordCount[]): void {
    this.documents += documents;
    for (const [word, lexeme, inDocuments, inNames, isStop = false] of counts) {
      const entry = this.byWord.get(word) ?? this.enter(word, lexeme, isStop);
      entry.inDocuments += inDocuments;
      entry.inNames += inNames;
      this.usesByLexeme.set(entry.lexeme, this.uses(entry.lexeme) + inDocuments);
    }
  }

  private enter(word: string, lexeme: string, isStop: boolean): Entry {
    const entry = { word, lexeme: lexeme === word ? word : lexeme, isStop, inDocuments: 0, inNames: 0 };
    this.byWord.set(word, entry);
    if (isNumber(word)) return entry;
    const sameLength = this.byLength.get(word.length) ?? { entries: [], masks: [] };
    this.byLength.set(word.length, sameLength);
    sameLength.entries.push(entry);
    sameLength.masks.push(letterMask(word));
    if (!this.byInitial.get(word.charAt(0))?.push(entry)) this.byInitial.set(word.charAt(0), [entry]);
    return entry;
  }

  find(word: string): Entry | undefined {
    const entry = this.byWord.get(word);
    return entry && entry.inDocuments > 0 ? entry : undefined;
  }

  /** What PostgreSQL would make of a text of plain, known words. Undefined for any other. */
  analyseKnown(text: string): Analysis | undefined {
    if (!/^[A-Za-z]+( [A-Za-z]+)*$/.test(text)) return undefined;
    const words = text.toLowerCase().split(' ');
    const entries = words.flatMap((word) => this.byWord.get(word) ?? []);
    if (entries.length < words.length) return undefined;
    const tokens = entries.map(({ word, lexeme, isStop }) => ({ word, lexemes: [lexeme], isStop }));
    return { tokens, sku: `#${words.join('')}` };
  }

  /** About how many documents hold a lexeme: one with both `hat` and `hats` counts twice. */
  uses(lexeme: string): number {
    return this.usesByLexeme.get(lexeme) ?? 0;
  }

  lexemesUsed(atLeast: number): string[] {
    return [...this.usesByLexeme].flatMap(([lexeme, uses]) => (uses >= atLeast ? lexeme : []));
  }

  /** The commonest words that begin with `start`. */
  completions(start: string, limit: number): Entry[] {
    const best: Entry[] = [];
    let bar = 0;
    for (const entry of this.byInitial.get(start.charAt(0)) ?? []) {
      if (!entry.word.startsWith(start) || entry.inDocuments <= 0 || commonness(entry) <= bar) continue;
      best.push(entry);
      best.sort((a, b) => commonness(b) - commonness(a));
      const dropped = best.splice(limit)[0];
      if (dropped) bar = commonness(dropped);
    }
    return best;
  }

  /** The words that have one of `parts` in them, commonest first. */
  containing(parts: readonly string[]): Entry[] {
    const found: Entry[] = [];
    for (const entry of this.byWord.values()) {
      if (entry.inDocuments > 0 && parts.some((part) => entry.word.includes(part))) found.push(entry);
    }
    return found.sort((a, b) => commonness(b) - commonness(a));
  }

  /** The ways to read `word` as two words of the catalogue, likeliest first. */
  splits(word: string): [Entry, Entry][] {
    const found: [Entry, Entry][] = [];
    for (let cut = 1; cut < word.length - 1; cut++) {
      const [first, second] = [this.find(word.slice(0, cut)), this.find(word.slice(cut))];
      if (first && second) found.push([first, second]);
    }
    const rarer = ([a, b]: [Entry, Entry]): number => Math.min(a.inDocuments, b.inDocuments);
    return found.sort((a, b) => rarer(b) - rarer(a));
  }

  /** What somebody who typed `typed` may have meant, likeliest first. */
  guesses(typed: string, limit: number, maxEdits = 2): Guess[] {
    if (typed.length < MIN_CORRECTED_LENGTH) return [];
    const edits = typed.length < MIN_LENGTH_FOR_TWO_EDITS ? 1 : maxEdits;
    const costs = new Map<Entry, number>();
    for (const entry of this.completions(typed, limit)) costs.set(entry, UNFINISHED_COST);

    const mask = letterMask(typed);
    for (let length = typed.length - edits; length <= typed.length + edits; length++) {
      const { entries = [], masks = [] } = this.byLength.get(length) ?? {};
      for (let place = 0; place < masks.length; place++) {
        const other = masks[place] ?? 0;
        if (hasMoreBitsThan(mask & ~other, edits) || hasMoreBitsThan(other & ~mask, edits)) continue;
        const entry = entries[place];
        if (!entry || entry.inDocuments <= 0 || length < MIN_CORRECTED_LENGTH) continue;
        const cost = editDistance(typed, entry.word, edits);
        if (cost <= edits) costs.set(entry, Math.min(cost, costs.get(entry) ?? cost));
      }
    }
    return [...costs]
      .map(([entry, cost]) => ({
        entry,
        cost,
        likelihood:
          Math.log(commonness(entry)) -
          EDIT_PENALTY * cost -
          (entry.word[0] === typed[0] ? 0 : FIRST_LETTER_PENALTY),
      }))
      .sort((a, b) => b.likelihood - a.likelihood || a.entry.word.localeCompare(b.entry.word))
      .slice(0, limit);
  }
}
