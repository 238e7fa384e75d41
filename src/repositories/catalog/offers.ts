import sql, { type Sql } from 'sql-template-tag';
import { type Db, prepared } from '../../db/database.js';
import type { Offer } from '../../domain/cart.js';

/** The variant `v` of the product `p` as an `Offer`, with its own picture or else the product's first. */
export const OFFER: Sql = sql`json_build_object(
  'variantId', v.id, 'productId', p.id, 'slug', p.slug, 'name', p.name, 'sku', v.sku, 'options', v.options,
  'price', v.current_price, 'listPrice', v.price, 'weight', v.weight, 'stock', v.stock,
  'externalUrl', p.external_url,
  'picture', (SELECT json_build_object('key', key, 'width', width, 'height', height, 'alt', alt)
              FROM pictures WHERE product_id = p.id
              ORDER BY id IS DISTINCT FROM v.picture_id, position, id LIMIT 1))`;

export interface ChosenOffer {
  offer: Offer;
  variantCount: number;
}

/** The published product's variant with this id, or else the one that its page opens on. */
export function findOffer(
  db: Db,
  slug: string,
  variantId: number | undefined,
): Promise<ChosenOffer | undefined> {
  return db.maybe(
    prepared(sql`
      SELECT ${OFFER} AS offer, v.variant_count
      FROM products p,
      LATERAL (SELECT *, count(*) OVER () AS variant_count FROM variants WHERE product_id = p.id
               ORDER BY id IS DISTINCT FROM ${variantId ?? null}, stock IS NOT DISTINCT FROM 0,
                        current_price, position, id
               LIMIT 1) v
      WHERE p.slug = ${slug} AND p.published`),
  );
}
