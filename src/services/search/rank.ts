import type { Db } from '../../db/database.js';
import type { Navigation } from '../../domain/catalog/navigation.js';
import type { ScorePart } from '../../domain/search/explanation.js';
import { type Matches, reordered, type ScoredMatches } from '../../domain/search/matches.js';
import { FEW_MATCHES, type Mode } from '../../domain/search/query.js';
import type { Ranking } from '../../domain/search/ranking.js';
import { secondLook } from '../../domain/search/second-look.js';
import type { Lexicon } from '../../domain/search/terms.js';
import { findContenders, findMatches } from '../../repositories/search/matches.js';
import type { Watched } from '../system/revisions.js';

const CONTENDERS = 200;

export interface RankSources {
  db: Db;
  navigation: Watched<Navigation>;
}

/** Without a mode, the products with only some of the words are sought only when few have them all. */
async function scoredMatches(db: Db, ranking: Ranking, mode: Mode | undefined): Promise<ScoredMatches> {
  if (mode || ranking.all === ranking.any) return findMatches(db, ranking, mode);
  const complete = await findMatches(db, ranking, 'all');
  return complete.ids.length >= FEW_MATCHES ? complete : findMatches(db, ranking, undefined);
}

/** PostgreSQL scores every match by its words, and then the best get a second look, which gave them `parts`. */
export async function rank(
  { db, navigation }: RankSources,
  { ranking, lexicon }: { ranking: Ranking; lexicon: Lexicon },
  mode: Mode | undefined,
): Promise<{ matches: Matches; parts: Map<number, ScorePart[]> }> {
  const scored = await scoredMatches(db, ranking, mode);
  const contenders = await findContenders(db, [...scored.ids.subarray(0, CONTENDERS)]);
  const categoryName = (id: number): string => navigation.current.categories.get(id)?.name ?? '';
  const parts = secondLook(ranking, contenders, lexicon, categoryName);
  return { matches: reordered(scored, CONTENDERS, parts), parts };
}
