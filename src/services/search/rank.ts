import type { Db } from '../../db/database.js';
import type { Navigation } from '../../domain/catalog/navigation.js';
import type { ScorePart } from '../../domain/search/explanation.js';
import { type Matches, reordered, type ScoredMatches, TIERS } from '../../domain/search/matches.js';
import { FEW_MATCHES, type Mode } from '../../domain/search/query.js';
import type { Ranking } from '../../domain/search/ranking.js';
import { secondLook } from '../../domain/search/second-look.js';
import type { Lexicon } from '../../domain/search/terms.js';
import { countMatches, findContenders, findMatches } from '../../repositories/search/matches.js';
import { type CodedVariant, findVariantsByCode } from '../../repositories/search/named-variants.js';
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

export interface Ranked {
  matches: Matches;
  /** By product id, what the second look gave. */
  parts: Map<number, ScorePart[]>;
  /** The variants whose SKU or barcode is in the query. */
  coded: CodedVariant[];
}

/** Most queries are plain words, and then no variant need be looked for. */
function mayNameCode({ terms, codes }: Ranking, { scores: [best = 0] }: ScoredMatches): boolean {
  return (
    best >= TIERS.sku || terms.some(({ shared }) => shared.flat().some((lexeme) => codes.includes(lexeme)))
  );
}

/** PostgreSQL scores every match by its words, and then the best get a second look. */
export async function rank(
  { db, navigation }: RankSources,
  { ranking, lexicon }: { ranking: Ranking; lexicon: Lexicon },
  mode: Mode | undefined,
): Promise<Ranked> {
  const scored = await scoredMatches(db, ranking, mode);
  const complete = scored.scores
    .subarray(0, CONTENDERS.most)
    .filter((score) => score >= TIERS.complete).length;
  const looked = mode === 'any' ? CONTENDERS.most : Math.max(complete, CONTENDERS.least);
  const [contenders, coded] = await Promise.all([
    findContenders(db, [...scored.ids.subarray(0, looked)]),
    findVariantsByCode(db, mayNameCode(ranking, scored) ? ranking.codes : []),
  ]);
  const categoryName = (id: number): string => navigation.current.categories.get(id)?.name ?? '';
  const parts = secondLook(ranking, contenders, lexicon, categoryName);
  return { matches: reordered(scored, looked, parts), parts, coded };
}
