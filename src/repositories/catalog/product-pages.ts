import sql, { type Sql } from 'sql-template-tag';
import { type Db, prepared } from '../../db/database.js';
import type { Product } from '../../domain/catalog/product.js';
import { type ProductRecommendations, recommendationsFor } from './recommendations.js';

const PRODUCT = sql`
  p.id, p.slug, p.name, p.summary, p.description, p.option_names, p.reviews_enabled,
  p.external_url, p.external_label, p.specifications, p.seo_title, p.seo_description,
  l.rating, l.rating_count, l.max_price > l.min_price AS price_varies, l.category_ids, l.value_ids,
  (SELECT json_agg(json_build_object(
            'id', id, 'sku', sku, 'barcode', barcode, 'options', options,
            'price', current_price, 'listPrice', price, 'lowestPriorPrice', lowest_prior_price,
            'contents', contents, 'weight', weight,
            'stock', stock, 'inStock', stock IS DISTINCT FROM 0, 'pictureId', picture_id) ORDER BY position, id)
   FROM variants WHERE product_id = p.id) AS variants,
  (SELECT coalesce(json_agg(json_build_object(
            'id', id, 'key', key, 'width', width, 'height', height, 'alt', alt)
            ORDER BY position, id), '[]')
   FROM pictures WHERE product_id = p.id) AS pictures`;

function publishedAs(slug: string): Sql {
  return sql`products p JOIN listings l ON l.product_id = p.id WHERE p.slug = ${slug} AND p.published`;
}

export function findPublishedProduct(db: Db, slug: string): Promise<Product | undefined> {
  return db.maybe(prepared(sql`SELECT ${PRODUCT} FROM ${publishedAs(slug)}`));
}

export type ProductWithRecommendations = Product & { recommendations: ProductRecommendations };

const RECOMMENDATIONS = recommendationsFor(sql`ARRAY[p.id]`, { relatedRow: true });

export function findProductWithRecommendations(
  db: Db,
  slug: string,
): Promise<ProductWithRecommendations | undefined> {
  return db.maybe(
    prepared(sql`SELECT ${PRODUCT}, ${RECOMMENDATIONS} AS recommendations FROM ${publishedAs(slug)}`),
  );
}

/** Published or not, so a variant may lack its price. */
export function findProductToPreview(db: Db, id: number): Promise<ProductWithRecommendations | undefined> {
  return db.maybe(sql`
    SELECT ${PRODUCT}, ${RECOMMENDATIONS} AS recommendations
    FROM products p JOIN listings l ON l.product_id = p.id WHERE p.id = ${id}`);
}
