import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Vocabulary } from '../../../src/domain/search/vocabulary.js';

function vocabularyOf(counts: Record<string, [inDocuments: number, inNames: number]>) {
  const vocabulary = new Vocabulary();
  vocabulary.add(
    1000,
    Object.entries(counts).map(([word, uses]) => [word, word, ...uses]),
  );
  return vocabulary;
}

const guessed = (vocabulary: Vocabulary, typed: string) =>
  vocabulary.guesses(typed, 5).map(({ entry }) => entry.word);

describe('a word with one slip', () => {
  it('is guessed, whatever the slip and the alphabet', () => {
    const letter = fc.constantFrom(...'abcdeqzжшя');
    const word = fc.string({ unit: letter, minLength: 4, maxLength: 12 });
    fc.assert(
      fc.property(word, letter, fc.nat(), (meant, other, place) => {
        const at = place % meant.length;
        const [before, slipped, after] = [meant.slice(0, at), meant.charAt(at), meant.slice(at + 1)];
        const endings = [
          after,
          other + after,
          other + slipped + after,
          after.charAt(0) + slipped + after.slice(1),
        ];
        for (const ending of endings)
          expect(guessed(vocabularyOf({ [meant]: [1, 0] }), before + ending)).toEqual([meant]);
      }),
      { seed: 5 },
    );
  });

  it('is taken for a name rather than for a word that fills descriptions', () => {
    expect(guessed(vocabularyOf({ with: [900, 0], white: [40, 40] }), 'whith')[0]).toBe('white');
  });
});

describe('a word with two slips', () => {
  it('is guessed only when it is long', () => {
    const vocabulary = vocabularyOf({ umbrella: [1, 1], cloak: [1, 1] });
    expect([guessed(vocabulary, 'umbrelo'), guessed(vocabulary, 'klook')]).toEqual([['umbrella'], []]);
  });
});

describe('the start of a word', () => {
  it('is completed by the commonest words that are still in use', () => {
    const vocabulary = vocabularyOf({
      cab: [1, 0],
      cape: [9, 9],
      cap: [5, 5],
      cane: [30, 30],
      hat: [50, 50],
    });
    vocabulary.add(-30, [['cane', 'cane', -30, -30]]);
    expect(vocabulary.completions('ca', 2).map(({ word }) => word)).toEqual(['cape', 'cap']);
  });
});
