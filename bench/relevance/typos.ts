import type { Ranker } from './ndcg.js';

export interface Titled {
  slug: string;
  name: string;
}

const LETTERS = 'abcdefghijklmnopqrstuvwxyz';

/** Park and Miller's generator, so that every run makes the same typos. */
function seededPicker(): (below: number) => number {
  let state = 20_261_221;
  return (below) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % below;
  };
}

/** A letter dropped, added, replaced, or swapped with the next, anywhere in the word. */
function misspell(word: string, pick: (below: number) => number): string {
  const at = pick(word.length);
  const [before, letter, after] = [word.slice(0, at), word.charAt(at), word.slice(at + 1)];
  const other = LETTERS.charAt(pick(LETTERS.length));
  const slips = [after, other + letter + after, other + after, after.charAt(0) + letter + after.slice(1)];
  const typo = before + slips[pick(slips.length)];
  return typo === word ? misspell(word, pick) : typo;
}

/** Searches for one word of four letters or more from each title, as it is and with one typo. */
export async function measureTypos(
  products: Titled[],
  rank: Ranker,
): Promise<Record<string, string | number>> {
  const pick = seededPicker();
  let [tried, rightly, wrongly] = [0, 0, 0];
  for (const { slug, name } of products) {
    const words = name.toLowerCase().match(/\p{L}{4,}/gu) ?? [];
    const word = words[pick(words.length)];
    if (!word) continue;
    tried++;
    if ((await rank(word)).includes(slug)) rightly++;
    if ((await rank(misspell(word, pick))).includes(slug)) wrongly++;
  }
  return {
    titles: tried,
    'in the top ten, spelt rightly': rightly,
    'with a typo': wrongly,
    share: `${((100 * wrongly) / rightly).toFixed(1)}%`,
  };
}
