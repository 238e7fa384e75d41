import sql, { raw, type Sql } from 'sql-template-tag';
import { type Db, prepared } from '../../db/database.js';
import type { Card } from '../../domain/catalog/listing.js';
import { cardsAsJson } from './cards.js';
import { relatedTo } from './related-products.js';

export interface Recommendations {
  /** What is most often bought with some products, filled up with related and same-category ones. All in stock. */
  cards: Card[];
  /** Whether orders chose any of them, and not the fallbacks alone. */
  areBought: boolean;
}

export interface ProductRecommendations {
  related: Card[];
  recommended: Recommendations;
}

const ROW_SIZE = raw('5');
/** Enough for each source to fill a row after the others have taken theirs. */
const CANDIDATES = raw('15');

/** Whether the product is in stock: null when it is not for sale at all. */
function inStock(id: Sql): Sql {
  return sql`(SELECT max_stock > 0 FROM listings WHERE listings.product_id = ${id} AND live)`;
}

function boughtWith(given: Sql): Sql {
  return sql`ARRAY(
    SELECT other_id
    FROM unnest(${given}) given (id),
    LATERAL (SELECT other_id, orders FROM bought_together
             WHERE product_id = given.id AND orders > 0 AND other_id <> ALL (${given}) AND ${inStock(sql`other_id`)}
             ORDER BY orders DESC, other_id LIMIT ${CANDIDATES}) top
    GROUP BY other_id ORDER BY sum(orders) DESC, other_id LIMIT ${ROW_SIZE})`;
}

function relatedAtRandom(given: Sql): Sql {
  return sql`ARRAY(
    SELECT id
    FROM (SELECT id, ${inStock(sql`related.id`)} AS in_stock FROM (${relatedTo(given)}) related OFFSET 0) listed
    WHERE id <> ALL (${given}) AND in_stock IS NOT NULL
    ORDER BY in_stock DESC, random() LIMIT ${CANDIDATES})`;
}

function neighbours(given: Sql, taken: Sql): Sql {
  return sql`ARRAY(
    SELECT neighbour.product_id
    FROM (SELECT category_id FROM product_categories WHERE product_id = ANY (${given}) LIMIT ${CANDIDATES}) own,
    LATERAL (SELECT product_id FROM product_categories c
             WHERE category_id = own.category_id AND product_id <> ALL (${taken}) AND ${inStock(sql`c.product_id`)}
             ORDER BY product_id LIMIT ${ROW_SIZE}) neighbour
    GROUP BY 1 ORDER BY min(own.category_id), 1)`;
}

/**
 * A subquery for the `ProductRecommendations` beside the products in an `int[]` expression. Where related products have a
 * row of their own, those on it do not fill up the other. Every source is read from the top of an index, so the
 * cost does not grow with the shop or its orders.
 */
export function recommendationsFor(given: Sql, { relatedRow }: { relatedRow: boolean }): Sql {
  const shown = relatedRow ? ROW_SIZE : raw('0');
  const spare = sql`ARRAY(
    SELECT id FROM unnest(related[${shown} + 1:]) id WHERE id <> ALL (bought) AND ${inStock(sql`id`)})`;
  const others = sql`(bought || ${spare} || ${neighbours(given, sql`${given} || bought || related`)})[:${ROW_SIZE}]`;
  return sql`(
    SELECT json_build_object(
             'related', ${cardsAsJson(sql`related[:${shown}]`)},
             'recommended', json_build_object('cards', ${cardsAsJson(others)}, 'areBought', bought <> '{}'))
    FROM (SELECT ${boughtWith(given)} AS bought, ${relatedAtRandom(given)} AS related OFFSET 0) sources)`;
}

export async function findRecommendations(db: Db, productIds: readonly number[]): Promise<Recommendations> {
  if (productIds.length === 0) return { cards: [], areBought: false };
  const { recommendations } = await db.one<{ recommendations: ProductRecommendations }>(
    prepared(sql`
      SELECT ${recommendationsFor(sql`chosen.ids`, { relatedRow: false })} AS recommendations
      FROM (SELECT ${productIds}::int[] AS ids OFFSET 0) chosen`),
  );
  return recommendations.recommended;
}
