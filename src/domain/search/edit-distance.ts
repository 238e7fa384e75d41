/** There are 25 ways to get a letter wrong and one way to drop it, so each wrong letter is the less likely slip. */
const COSTS = { wrong: 1, extra: 1, missing: 0.7, swapped: 0.7, doubled: 0.7, wrongVowel: 0.85 };
const VOWELS = 'aeiouy';

/** Whether a cost is that of one letter dropped or doubled, or of two swapped. */
export function isSlip(cost: number): boolean {
  return cost <= Math.max(COSTS.missing, COSTS.doubled, COSTS.swapped);
}

function costAt(row: number[], place: number): number {
  return place >= 0 && place < row.length ? (row[place] as number) : Infinity;
}

function changeCost(typed: string, meant: string): number {
  if (typed === meant) return 0;
  return VOWELS.includes(typed) && VOWELS.includes(meant) ? COSTS.wrongVowel : COSTS.wrong;
}

/**
 * The cost of the cheapest edits from `meant` to `typed`: at most 1 for one edit, and at least 1.4 for two. It is
 * infinite once it is sure to pass `limit`.
 */
export function editDistance(typed: string, meant: string, limit = Infinity): number {
  let [twoBack, oneBack]: [number[], number[]] = [[], []];
  for (let t = 0; t <= typed.length; t++) {
    const row = t === 0 ? [0] : [];
    const [a, beforeA] = [typed.charAt(t - 1), typed.charAt(t - 2)];
    for (let m = row.length; m <= meant.length; m++) {
      const b = meant.charAt(m - 1);
      const beforeB = meant.charAt(m - 2);
      row[m] = Math.min(
        costAt(oneBack, m - 1) + changeCost(a, b),
        costAt(oneBack, m) + (a === beforeA ? COSTS.doubled : COSTS.extra),
        costAt(row, m - 1) + (b === beforeB ? COSTS.doubled : COSTS.missing),
        a === beforeB && b === beforeA ? costAt(twoBack, m - 2) + COSTS.swapped : Infinity,
      );
    }
    if (Math.min(...row) > limit && Math.min(...oneBack) + COSTS.swapped > limit) return Infinity;
    [twoBack, oneBack] = [oneBack, row];
  }
  return costAt(oneBack, meant.length);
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
