import sql, { type Sql } from 'sql-template-tag';
import { type Db, prepared } from '../../db/database.js';
import type { Card } from '../../domain/catalog/listing.js';

/** A subquery for a product's first picture, as a `Picture` or null. */
export function firstPicture(productId: Sql): Sql {
  return sql`(
    SELECT json_build_object('key', key, 'width', width, 'height', height, 'alt', alt)
    FROM pictures WHERE pictures.product_id = ${productId} ORDER BY position, id LIMIT 1)`;
}

/** Cards for the published products in an `int[]` expression, in its order. */
export function cardRows(ids: Sql): Sql {
  return sql`
    SELECT card.*
    FROM unnest(${ids}) WITH ORDINALITY wanted (id, place),
    LATERAL (
      SELECT p.id, p.slug, p.name, p.summary, p.external_url AS "externalUrl",
             l.min_price AS price, l.list_price AS "listPrice", l.max_price > l.min_price AS "priceVaries",
             l.max_stock > 0 AS "inStock", l.max_sale > 0 AS "onSale", l.featured,
             l.variant_count AS "variantCount", l.rating, l.rating_count AS "ratingCount",
             ${firstPicture(sql`p.id`)} AS picture
      FROM listings l, products p
      WHERE l.product_id = wanted.id AND l.live AND p.id = wanted.id
    ) card
    ORDER BY wanted.place`;
}

/** A subquery for the same cards as one JSON list, so that a page can read them along with something else. */
export function cardsAsJson(ids: Sql): Sql {
  return sql`(SELECT coalesce(json_agg(cards), '[]') FROM (${cardRows(ids)}) cards)`;
}

function cardsFor(db: Db, ids: Sql): Promise<Card[]> {
  return db.rows(prepared(cardRows(ids)));
}

/** As a subquery the ids are hidden from the planner, which then keeps one plan for any number of them. */
export async function findCards(db: Db, ids: readonly number[]): Promise<Card[]> {
  return ids.length === 0 ? [] : cardsFor(db, sql`(SELECT ${ids}::int[])`);
}

export function findFrontPageCards(db: Db, limit: number): Promise<Card[]> {
  return cardsFor(
    db,
    sql`ARRAY(SELECT id FROM products WHERE featured_on_front AND published ORDER BY id LIMIT ${limit})`,
  );
}

export function findNewestCards(db: Db, limit: number): Promise<Card[]> {
  return cardsFor(db, sql`ARRAY(SELECT product_id FROM listings WHERE live ORDER BY 1 DESC LIMIT ${limit})`);
}
