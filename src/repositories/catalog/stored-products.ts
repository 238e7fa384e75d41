import sql, { empty } from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { StoredVariant } from '../../domain/catalog/variant-merge.js';

export interface ProductFields {
  name: string;
  summary: string;
  description: string;
  descriptionText: string;
  tags: string[];
  optionNames: string[];
  published: boolean;
  featuredOnFront: boolean;
  featuredInDepartment: boolean;
  reviewsEnabled: boolean;
  externalUrl: string | null;
  externalLabel: string;
}

export interface PictureSource {
  url: string;
  alt: string;
  variantIds: number[];
}

export interface StoredAssociation {
  variantId: number | null;
  valueId: number;
  typeId: number;
  name: string;
}

export interface StoredProduct extends ProductFields {
  id: number;
  slug: string;
  key: string | null;
  pictureSources: PictureSource[];
  pictureKeys: string[];
  categoryIds: number[];
  associations: StoredAssociation[];
  variants: StoredVariant[];
}

export interface Clues {
  slugs: string[];
  keys: string[];
  skus: string[];
}

export interface Lead {
  kind: 'slug' | 'former-slug' | 'key' | 'sku';
  clue: string;
  productId: number;
}

/** The products that each slug, key and SKU points at. */
export function followClues(db: Db, { slugs, keys, skus }: Clues): Promise<Lead[]> {
  // OFFSET 0 keeps each look-up on its index while the statistics still describe an empty shop.
  return db.rows<Lead>(sql`
    SELECT 'slug' AS kind, clue, id AS product_id
    FROM unnest(${slugs}::text[]) clue, LATERAL (SELECT id FROM products WHERE slug = clue OFFSET 0) found
    UNION ALL
    SELECT 'former-slug', slug, target_id FROM former_slugs WHERE kind = 'products' AND slug = ANY (${slugs})
    UNION ALL
    SELECT 'key', clue, product_id
    FROM unnest(${keys}::text[]) clue,
         LATERAL (SELECT product_id FROM product_origins WHERE key = clue OFFSET 0) found
    UNION ALL
    SELECT 'sku', clue, product_id
    FROM unnest(${skus}::text[]) clue,
         LATERAL (SELECT product_id FROM variants WHERE sku <> '' AND lower(sku) = lower(clue) OFFSET 0) found
    ORDER BY product_id`);
}

/** With `lock`, nobody else edits the products until the transaction ends; they can still be sold. */
export function loadProducts(db: Db, ids: number[], lock: boolean): Promise<StoredProduct[]> {
  return db.rows<StoredProduct>(sql`
    SELECT p.id, p.slug, p.name, p.summary, p.description, p.description_text, p.tags, p.option_names,
           p.published, p.featured_on_front, p.featured_in_department, p.reviews_enabled,
           p.external_url, p.external_label,
           (SELECT key FROM product_origins WHERE product_id = p.id),
           coalesce((SELECT pictures FROM product_origins WHERE product_id = p.id), '[]') AS picture_sources,
           ARRAY(SELECT key FROM pictures WHERE product_id = p.id) AS picture_keys,
           ARRAY(SELECT category_id FROM product_categories WHERE product_id = p.id ORDER BY 1) AS category_ids,
           (SELECT coalesce(json_agg(json_build_object(
                     'variantId', a.variant_id, 'valueId', v.id, 'typeId', v.type_id, 'name', v.name)
                     ORDER BY v.position, v.name), '[]')
            FROM associations a, LATERAL (SELECT * FROM attribute_values WHERE id = a.value_id OFFSET 0) v
            WHERE a.product_id = p.id) AS associations,
           (SELECT coalesce(json_agg(json_build_object(
                     'id', id, 'sku', sku, 'options', options, 'price', price, 'salePrice', sale_price,
                     'weight', weight, 'stock', stock, 'position', position) ORDER BY position, id), '[]')
            FROM variants WHERE product_id = p.id) AS variants
    FROM products p
    WHERE p.id = ANY (${ids})
    ORDER BY p.id
    ${lock ? sql`FOR NO KEY UPDATE OF p` : empty}`);
}

export async function allProductSlugs(db: Db): Promise<string[]> {
  const { slugs } = await db.one<{ slugs: string[] }>(
    sql`SELECT coalesce(json_agg(slug), '[]') AS slugs FROM products`,
  );
  return slugs;
}
