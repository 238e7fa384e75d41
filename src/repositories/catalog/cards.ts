import sql, { type Sql } from 'sql-template-tag';
import { type Db, prepared } from '../../db/database.js';
import { narrowCard } from '../../domain/catalog/card.js';
import type { Card, Choice } from '../../domain/catalog/listing.js';
import type { ShopSettings } from '../../domain/settings/shop.js';

const PICTURE = sql`json_build_object('key', key, 'width', width, 'height', height, 'alt', alt)`;

/** A subquery for a product's first picture, as a `Picture` or null. */
export function firstPicture(productId: Sql): Sql {
  return sql`(SELECT ${PICTURE} FROM pictures WHERE pictures.product_id = ${productId} ORDER BY position, id LIMIT 1)`;
}

/**
 * Cards for the published products in an `int[]` expression, in its order. A second such expression may say which
 * variant each stands for.
 */
function cardRows(ids: Sql, variantIds = sql`NULL::int[]`): Sql {
  return sql`
    SELECT card.*
    FROM unnest(${ids}, ${variantIds}) WITH ORDINALITY wanted (id, variant_id, place),
    LATERAL (
      SELECT p.id, p.slug, p.name, p.summary, p.external_url AS "externalUrl", v.id AS "variantId", v.options,
             v.current_price AS price, v.price AS "listPrice", v.lowest_prior_price AS "lowestPriorPrice", v.contents, v.weight,
             l.max_price > v.current_price AS "priceVaries",
             v.stock IS DISTINCT FROM 0 AS "inStock", v.sale_price IS NOT NULL AS "onSale", l.featured,
             l.variant_count AS "variantCount", l.variant_count = 1 AS "isOnlyChoice",
             l.rating, l.rating_count AS "ratingCount", to_json(l.shared_value_ids) AS "sharedValueIds",
             CASE WHEN l.variant_count > 1 THEN l.facts::json -> 4 ELSE '[]' END AS variants,
             coalesce(CASE WHEN v.picture_id IS NOT NULL THEN (SELECT ${PICTURE} FROM pictures WHERE id = v.picture_id) END,
                      ${firstPicture(sql`p.id`)}) AS picture
      FROM listings l, products p, variants v
      WHERE l.product_id = wanted.id AND l.live AND p.id = wanted.id AND v.id = coalesce(wanted.variant_id, l.variant_id)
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

export async function findChosenCards(db: Db, choices: readonly Choice[]): Promise<Card[]> {
  if (choices.length === 0) return [];
  const byProduct = new Map(choices.map(({ productId, variantIds }) => [productId, variantIds]));
  const firstIds = choices.map(({ variantIds }) => variantIds[0]);
  const cards = await db.rows<Card>(
    prepared(cardRows(sql`(SELECT ${[...byProduct.keys()]}::int[])`, sql`(SELECT ${firstIds}::int[])`)),
  );
  return cards.map((card) => narrowCard(card, byProduct.get(card.id) ?? []));
}

export async function findPageByName(
  db: Db,
  among: readonly number[],
  offset: number,
  limit: number,
): Promise<number[]> {
  const { ids } = await db.one<{ ids: number[] }>(
    prepared(sql`
      SELECT to_json(ARRAY(
        SELECT product_id FROM listings WHERE product_id = ANY ((SELECT ${`{${among}}`}::int[])::int[])
        ORDER BY name_key, product_id LIMIT (SELECT ${limit}::int) OFFSET (SELECT ${offset}::int))) AS ids`),
  );
  return ids;
}

/** Whether the shop lists what is sold out. */
type Offering = Pick<ShopSettings, 'hideSoldOut'>;

function isListed({ hideSoldOut }: Offering): Sql {
  return hideSoldOut ? sql`live AND max_stock = 1` : sql`live`;
}

export function findFrontPageCards(db: Db, shop: Offering, limit: number): Promise<Card[]> {
  return cardsFor(
    db,
    sql`ARRAY(
      SELECT id FROM products JOIN listings ON product_id = id
      WHERE featured_on_front AND published AND ${isListed(shop)}
      ORDER BY max_stock DESC, id LIMIT ${limit})`,
  );
}

export function findNewestCards(db: Db, shop: Offering, limit: number): Promise<Card[]> {
  return cardsFor(
    db,
    sql`ARRAY(SELECT product_id FROM listings WHERE ${isListed(shop)} ORDER BY 1 DESC LIMIT ${limit})`,
  );
}
