import type { Db } from '../../db/database.js';
import type { Explanation, ScorePart } from '../../domain/search/explanation.js';
import type { Ranking } from '../../domain/search/ranking.js';
import { type Earnings, findEarnings } from '../../repositories/search/earnings.js';
import { findMatches } from '../../repositories/search/matches.js';
import { interpret } from './interpret.js';
import type { Search } from './search.js';

function partsOf({ words, pairs }: Ranking, { points, places }: Earnings): ScorePart[] {
  const forWords = words.map(({ word }, at): ScorePart => {
    const part = { words: [word], points: points[at] ?? 0 };
    return part.points > 0
      ? { ...part, reason: 'word', places: places[at] ?? [] }
      : { ...part, reason: 'missing' };
  });
  const forPairs = pairs.map(
    (pair, at): ScorePart => ({
      reason: 'neighbours',
      words: pair.words,
      points: points[words.length + at] ?? 0,
    }),
  );
  return [...forWords, ...forPairs.filter((part) => part.points > 0)];
}

/** Gives one explanation for each of `productIds`, in their order, for a query tidied with `tidyQuery`. */
export async function explain(
  { db, search }: { db: Db; search: Search },
  query: string,
  productIds: readonly number[],
): Promise<Explanation[]> {
  const noMatch = (productId: number): Explanation => ({ productId, tier: 'none', score: 0, parts: [] });
  const { ranking } = await interpret(db, search.lexicon, query, { correct: true });
  if (!ranking) return productIds.map(noMatch);
  const { ids, complete } = await findMatches(db, ranking, undefined);
  const found = await findEarnings(db, ranking, productIds);
  return productIds.map((productId) => {
    const earned = found.find((one) => one.productId === productId);
    if (!earned) return noMatch(productId);
    const parts = partsOf(ranking, earned);
    const tier = ids.subarray(0, complete).includes(productId) ? 'all' : 'some';
    const score = parts.reduce((sum, { points }) => sum + points, 0);
    return { productId, tier: earned.isSku ? 'sku' : tier, score, parts };
  });
}
