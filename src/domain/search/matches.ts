import type { ScorePart } from './explanation.js';

/** A score is a whole number of thousandths of a point, plus one of these for its tier. */
export const TIERS = { complete: 2 ** 28, sku: 2 ** 29 } as const;
export const THOUSANDTHS = 1000;

/** Best first, by the words that each product has. */
export interface ScoredMatches {
  ids: Int32Array;
  scores: Int32Array;
}

export interface Matches {
  /** Best first. */
  ids: Int32Array;
  /** For each id, a number that never falls, and is the same for equally good matches. */
  ranks: Int32Array;
  /** How many come first for having all of the words, or the very SKU. */
  complete: number;
}

export function pointsOf(parts: readonly ScorePart[]): number {
  return parts.reduce((sum, { points }) => sum + points, 0);
}

/** Puts the first `looked` matches in order again, with what a second look gave them. None leaves its tier. */
export function reordered(
  { ids, scores }: ScoredMatches,
  looked: number,
  parts: ReadonlyMap<number, ScorePart[]>,
): Matches {
  const best = Array.from(ids.subarray(0, looked), (id, at) => {
    const former = scores[at] as number;
    return { id, former, score: former + Math.round(THOUSANDTHS * pointsOf(parts.get(id) ?? [])) };
  }).sort((a, b) => b.score - a.score || a.id - b.id);

  const matches = { ids: ids.slice(), ranks: new Int32Array(ids.length), complete: 0 };
  matches.ids.set(best.map(({ id }) => id));
  let rank = 0;
  for (let at = 0; at < ids.length; at++) {
    // The first match that was not looked at is compared with the one before it by their former scores.
    const before = at < best.length ? best[at - 1]?.score : (best[at - 1]?.former ?? scores[at - 1]);
    if (at > 0 && before !== (best[at]?.score ?? scores[at])) rank++;
    matches.ranks[at] = rank;
    if ((scores[at] as number) >= TIERS.complete) matches.complete++;
  }
  return matches;
}
