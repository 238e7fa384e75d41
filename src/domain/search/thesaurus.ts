import type { Pattern, Phrase } from './pattern.js';
import type { Token } from './query.js';

/** Groups of phrases that mean the same. */
export class Thesaurus {
  private readonly groupsByPhrase = new Map<string, Phrase[]>();

  constructor(groups: readonly (readonly Token[])[][]) {
    for (const group of groups) {
      const phrases = group.filter((tokens) => tokens.length > 0).map(phraseOf);
      for (const key of phrases.map((phrase) => phrase.join(' '))) {
        this.groupsByPhrase.set(key, [...(this.groupsByPhrase.get(key) ?? []), ...phrases]);
      }
    }
  }

  /** The other phrases of every group that holds this one. */
  alternatives(tokens: readonly Token[]): Pattern {
    const key = phraseOf(tokens).join(' ');
    return this.groupsByPhrase.get(key)?.filter((phrase) => phrase.join(' ') !== key) ?? [];
  }
}

function phraseOf(tokens: readonly Token[]): Phrase {
  return tokens.flatMap(({ lexemes }) => lexemes.slice(0, 1));
}

export const SYNONYM_LIMITS = { groups: 2000, phrases: 20, words: 6, characters: 100 } as const;
