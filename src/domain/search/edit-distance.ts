/** There are 25 ways to get a letter wrong and one way to drop it, so each wrong letter is the less likely slip. */
const COSTS = { wrong: 1, extra: 1, missing: 0.7, swapped: 0.7, doubled: 0.7, wrongVowel: 0.85 };
const VOWELS = 'aeiouy';

function changeCost(typed: string, meant: string): number {
  if (typed === meant) return 0;
  return VOWELS.includes(typed) && VOWELS.includes(meant) ? COSTS.wrongVowel : COSTS.wrong;
}

/** The cost of the cheapest edits from `meant` to `typed`: at most 1 for one edit, and at least 1.4 for two. */
export function editDistance(typed: string, meant: string): number {
  const width = meant.length + 1;
  const costs = new Array<number>((typed.length + 1) * width).fill(0);
  const at = (t: number, m: number): number => (t < 0 || m < 0 ? Infinity : (costs[t * width + m] ?? 0));
  for (let t = 0; t <= typed.length; t++) {
    for (let m = t === 0 ? 1 : 0; m <= meant.length; m++) {
      const [a, b] = [typed.charAt(t - 1), meant.charAt(m - 1)];
      const [beforeA, beforeB] = [typed.charAt(t - 2), meant.charAt(m - 2)];
      costs[t * width + m] = Math.min(
        at(t - 1, m - 1) + changeCost(a, b),
        at(t - 1, m) + (a === beforeA ? COSTS.doubled : COSTS.extra),
        at(t, m - 1) + (b === beforeB ? COSTS.doubled : COSTS.missing),
        a === beforeB && b === beforeA ? at(t - 2, m - 2) + COSTS.swapped : Infinity,
      );
    }
  }
  return at(typed.length, meant.length);
}

/** One bit for each letter of a word. Words a few edits apart differ in few bits, which is quick to check. */
export function letterMask(word: string): number {
  let mask = 0;
  for (let place = 0; place < word.length; place++) mask |= 1 << (word.charCodeAt(place) % 32);
  return mask;
}

export function hasMoreBitsThan(mask: number, limit: number): boolean {
  let rest = mask;
  for (let cleared = 0; cleared < limit; cleared++) rest &= rest - 1;
  return rest !== 0;
}
