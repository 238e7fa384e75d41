import sql, { join } from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Place } from '../../domain/search/explanation.js';
import type { Ranking } from '../../domain/search/ranking.js';
import { earnings, holds, withWordsFound } from './ranking.js';

export interface Earnings {
  productId: number;
  isSku: boolean;
  /** For each of the ranking's words, and then for each of its pairs. */
  points: number[];
  /** For each of the ranking's words. */
  places: Place[][];
}

const PLACES: readonly Place[] = ['name', 'labels', 'description'];

/** The terms of the very sum that ranks a search, for those of the products that match it. */
export function findEarnings(db: Db, ranking: Ranking, ids: readonly number[]): Promise<Earnings[]> {
  const places = ranking.words.map((word) => {
    const found = PLACES.map((place) => sql`CASE WHEN ${holds(word[place])} THEN ${place}::text END`);
    return sql`array_remove(ARRAY[${join(found)}], NULL)`;
  });
  const candidates = sql`search_documents WHERE product_id = ANY (${ids}) AND ${holds(ranking.any)}`;
  return db.rows(sql`
    SELECT product_id, ${holds(ranking.sku)} AS is_sku, to_json(ARRAY[${join(earnings(ranking))}]) AS points,
           json_build_array(${join(places)}) AS places
    FROM ${withWordsFound(ranking, candidates)}`);
}
