import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';

/** A sitemap covers a range of ids rather than a page of rows, so the last costs no more than the first. */
const IDS_PER_SITEMAP = 10_000;

export interface SitemapEntry {
  slug: string;
  updatedAt: Date;
}

/** From 1, leaving out those that would be empty. */
export async function listProductSitemaps(db: Db): Promise<number[]> {
  const rows = await db.rows<{ part: number }>(sql`
    SELECT start / ${IDS_PER_SITEMAP} + 1 AS part
    FROM generate_series(0, (SELECT max(product_id) FROM listings), ${IDS_PER_SITEMAP}) start,
    LATERAL (SELECT FROM listings
             WHERE live AND product_id >= start AND product_id < start + ${IDS_PER_SITEMAP}
             ORDER BY product_id LIMIT 1) found`);
  return rows.map(({ part }) => part);
}

export function listSitemapProducts(db: Db, part: number): Promise<SitemapEntry[]> {
  return db.rows(sql`
    SELECT slug, updated_at FROM products
    WHERE published AND id >= ${(part - 1) * IDS_PER_SITEMAP}::bigint AND id < ${part * IDS_PER_SITEMAP}::bigint
    ORDER BY id`);
}

/** The categories that themselves hold a published product. */
export async function listStockedCategories(db: Db): Promise<Set<number>> {
  const rows = await db.rows<{ id: number }>(sql`
    SELECT c.id
    FROM categories c,
    LATERAL (SELECT FROM product_categories held
             WHERE category_id = c.id AND (SELECT live FROM listings WHERE product_id = held.product_id)
             LIMIT 1) found`);
  return new Set(rows.map(({ id }) => id));
}
