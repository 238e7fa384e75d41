import type { Db } from '../../db/database.js';
import type { Navigation } from '../../domain/catalog/navigation.js';
import type { ScorePart } from '../../domain/search/explanation.js';
import { type Matches, reordered, type ScoredMatches, TIERS } from '../../domain/search/matches.js';
import { FEW_MATCHES, type Mode } from '../../domain/search/query.js';
import type { Ranking } from '../../domain/search/ranking.js';
import { secondLook } from '../../domain/search/second-look.js';
import type { Lexicon } from '../../domain/search/terms.js';
import { countMatches, findContenders, findMatches } from '../../repositories/search/matches.js';
import type { Watched } from '../system/revisions.js';

/** How many matches get a second look: the full ones, within these bounds. */
const CONTENDERS = { least: 80, most: 200 };

export interface RankSources {
  db: Db;
  navigation: Watched<Navigation>;
}

/** Without a mode, the products with only some of the words are sought only when few have them all. */
async function scoredMatches(db: Db, ranking: Ranking, mode: Mode | undefined): Promise<ScoredMatches> {
  if (mode || ranking.all === ranking.any) return findMatches(db, ranking, mode);
  const hasFew = (await countMatches(db, ranking.all, FEW_MATCHES)) < FEW_MATCHES;
  return findMatches(db, ranking, hasFew ? undefined : 'all');
}

/** PostgreSQL scores every match by its words, and then the best get a second look, which gave them `parts`. */
export async function rank(
  { db, navigation }: RankSources,
  { ranking, lexicon }: { ranking: Ranking; lexicon: Lexicon },
  mode: Mode | undefined,
): Promise<{ matches: Matches; parts: Map<number, ScorePart[]> }> {
  const scored = await scoredMatches(db, ranking, mode);
  const complete = scored.scores
    .subarray(0, CONTENDERS.most)
    .filter((score) => score >= TIERS.complete).length;
  const looked = mode === 'any' ? CONTENDERS.most : Math.max(complete, CONTENDERS.least);
  const contenders = await findContenders(db, [...scored.ids.subarray(0, looked)]);
  const categoryName = (id: number): string => navigation.current.categories.get(id)?.name ?? '';
  const parts = secondLook(ranking, contenders, lexicon, categoryName);
  return { matches: reordered(scored, looked, parts), parts };
}
