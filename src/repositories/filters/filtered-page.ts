import sql, { empty, join, raw, type Sql } from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Choice, MatchScope, Sort } from '../../domain/catalog/listing.js';
import { MAX_TELLING_SALES } from '../../domain/filters/sort-keys.js';
import { type Filtered, passingVariants, variantIsAssigned } from './associations.js';

/** `price` and `stock` are those of the card's variant. Each ends in the id, as the facet index's orders do. */
const ORDERS: Record<Sort | 'featured' | 'relevance', string> = {
  featured: 'stock DESC, featured DESC, product_id',
  relevance: `rank, stock DESC, least(units_sold, ${MAX_TELLING_SALES}) DESC, product_id`,
  'price-asc': 'price, product_id',
  'price-desc': 'price DESC, product_id DESC',
  newest: 'product_id DESC',
  name: 'name_key, product_id',
  rating: 'rating DESC, rating_count DESC, product_id',
  popular: 'units_sold DESC, product_id',
};

/** Of each product's passing variants, those that the search names best. */
function namedVariants(filtered: Filtered): Sql {
  const named = filtered.scope.kind === 'matches' && filtered.scope.named;
  if (!named) return passingVariants(filtered);
  const namings = [sql`v.id = ANY (${named.variantIds}::int[])`, ...named.valueIds.map(variantIsAssigned)];
  return sql`(
    SELECT * FROM (
      SELECT *, rank() OVER (PARTITION BY product_id ORDER BY ARRAY[${join(namings)}] DESC) AS naming
      FROM ${passingVariants(filtered)} v) ranked
    WHERE naming = 1)`;
}

function withRanks({ ids, ranks = ids.map((_, place) => place) }: MatchScope): Sql {
  return sql`JOIN unnest(${[...ids]}::int[], ${[...ranks]}::int[]) matches (product_id, rank) USING (product_id)`;
}

/** The total, and one page of products with their variants. */
export function findFilteredPage(
  db: Db,
  filtered: Filtered,
  { sort, limit, offset }: { sort: Sort | undefined; limit: number; offset: number },
): Promise<{ total: number; choices: Choice[] }> {
  const { scope } = filtered;
  const order = raw(ORDERS[sort ?? (scope.kind === 'matches' ? 'relevance' : 'featured')]);
  const preferred = sql`ORDER BY stock DESC, price, position, id`;
  return db.one(sql`
    WITH chosen AS (
      SELECT product_id, array_agg(id ${preferred}) AS variant_ids, (array_agg(price ${preferred}))[1] AS price,
             max(stock) AS stock
      FROM ${namedVariants(filtered)} v
      GROUP BY product_id)
    SELECT (SELECT count(*) FROM chosen) AS total,
           to_json(ARRAY(
             SELECT json_build_object('productId', product_id, 'variantIds', variant_ids)
             FROM chosen JOIN listings USING (product_id) ${scope.kind === 'matches' ? withRanks(scope) : empty}
             ORDER BY ${order} LIMIT ${limit} OFFSET ${offset})) AS choices`);
}
