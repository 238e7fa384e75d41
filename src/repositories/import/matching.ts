import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';

export interface Identifiers {
  slugs: string[];
  keys: string[];
  skus: string[];
}

export interface IdentifiedProduct {
  kind: 'slug' | 'former-slug' | 'key' | 'sku';
  identifier: string;
  productId: number;
}

/** The products that each slug, key and SKU points at. */
export function identifyProducts(db: Db, { slugs, keys, skus }: Identifiers): Promise<IdentifiedProduct[]> {
  // OFFSET 0 keeps each look-up on its index while the statistics still describe an empty shop.
  return db.rows<IdentifiedProduct>(sql`
    SELECT 'slug' AS kind, identifier, id AS product_id
    FROM unnest(${slugs}::text[]) identifier, LATERAL (SELECT id FROM products WHERE slug = identifier OFFSET 0) found
    UNION ALL
    (SELECT DISTINCT ON (slug) 'former-slug', slug, target_id FROM former_slugs
     WHERE kind = 'products' AND slug = ANY (${slugs}) ORDER BY slug, retired_at DESC)
    UNION ALL
    SELECT 'key', identifier, product_id
    FROM unnest(${keys}::text[]) identifier,
         LATERAL (SELECT product_id FROM product_origins WHERE key = identifier OFFSET 0) found
    UNION ALL
    SELECT 'sku', identifier, product_id
    FROM unnest(${skus}::text[]) identifier,
         LATERAL (SELECT product_id FROM variants WHERE sku <> '' AND lower(sku) = lower(identifier) OFFSET 0) found
    ORDER BY product_id`);
}

export async function allProductSlugs(db: Db): Promise<string[]> {
  const { slugs } = await db.one<{ slugs: string[] }>(
    sql`SELECT coalesce(json_agg(slug), '[]') AS slugs FROM products`,
  );
  return slugs;
}
