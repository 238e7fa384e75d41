import type { Explanation, ScorePart } from '../../domain/search/explanation.js';
import { pointsOf } from '../../domain/search/matches.js';
import type { Ranking } from '../../domain/search/ranking.js';
import { type Earnings, findEarnings } from '../../repositories/search/earnings.js';
import { interpret } from './interpret.js';
import { type RankSources, rank } from './rank.js';
import type { Search } from './search.js';

function partsOf({ words, pairs }: Ranking, { points, places }: Earnings): ScorePart[] {
  const forWords = words.map(({ term }, at): ScorePart => {
    const part = { words: [term.word], points: points[at] ?? 0 };
    return part.points > 0
      ? { ...part, reason: 'word', places: places[at] ?? [] }
      : { ...part, reason: 'missing' };
  });
  const forPairs = pairs.map(
    (pair, at): ScorePart => ({
      reason: pair.words.length > 1 ? 'neighbours' : 'spelling',
      words: pair.words,
      points: points[words.length + at] ?? 0,
    }),
  );
  return [...forWords, ...forPairs.filter((part) => part.points > 0)];
}

/** Gives one explanation for each of `productIds`, in their order, for a query tidied with `tidyQuery`. */
export async function explain(
  services: RankSources & { search: Search },
  query: string,
  productIds: readonly number[],
): Promise<Explanation[]> {
  const noMatch = (productId: number): Explanation => ({ productId, tier: 'none', score: 0, parts: [] });
  const { db, search } = services;
  const { ranking, lexicon } = await interpret(db, search.lexicon, query, { correct: true });
  if (!ranking) return productIds.map(noMatch);
  const looked = await rank(services, { ranking, lexicon }, undefined);
  const { ids, complete } = looked.matches;
  const found = await findEarnings(db, ranking, productIds);
  return productIds.map((productId) => {
    const earned = found.find((one) => one.productId === productId);
    if (!earned) return noMatch(productId);
    const parts = [...partsOf(ranking, earned), ...(looked.parts.get(productId) ?? [])];
    const tier = ids.subarray(0, complete).includes(productId) ? 'all' : 'some';

    return { productId, tier: earned.isSku ? 'sku' : tier, score: pointsOf(parts), parts };
  });
}
