import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Card } from '../../domain/catalog/listing.js';
import { findCards } from './cards.js';

/** A product as shoppers last saw it. */
export interface SeenProduct {
  id: number;
  slug: string;
  name: string;
  state: 'published' | 'unpublished' | 'deleted';
  /** Empty while it is published. */
  categoryIds: number[];
}

/** Only so many products are compared, so the cost is the same in any shop. */
const CANDIDATES = 500;

/** Of the products that shoppers have seen, the one that has this slug, or else the last that had it. */
export function findLastHolder(db: Db, slug: string): Promise<SeenProduct | undefined> {
  return db.maybe(sql`
    SELECT holder.id,
           CASE WHEN p.published THEN p.slug ELSE w.slug END AS slug,
           CASE WHEN p.published THEN p.name ELSE w.name END AS name,
           CASE p.published WHEN true THEN 'published' WHEN false THEN 'unpublished' ELSE 'deleted' END AS state,
           CASE WHEN p.published THEN '{}' ELSE w.category_ids END AS category_ids
    FROM (SELECT id, 'infinity'::timestamptz AS until FROM products WHERE slug = ${slug}::text
          UNION ALL
          SELECT target_id, retired_at FROM former_slugs WHERE kind = 'products' AND slug = ${slug}::text) holder
    LEFT JOIN products p ON p.id = holder.id
    LEFT JOIN withdrawn_products w ON w.product_id = holder.id
    WHERE p.published OR w.product_id IS NOT NULL
    ORDER BY holder.until DESC LIMIT 1`);
}

/** Products for sale in these categories: those in stock first, and then those whose names are most like `name`. */
export async function findSimilarCards(
  db: Db,
  { name, categoryIds }: Pick<SeenProduct, 'name' | 'categoryIds'>,
  limit: number,
): Promise<Card[]> {
  const rows = await db.rows<{ id: number }>(sql`
    SELECT p.id
    FROM (SELECT product_id, max_stock FROM listings
          WHERE live AND category_ids && ${categoryIds}::int[] LIMIT ${CANDIDATES}) candidate
    JOIN products p ON p.id = candidate.product_id
    ORDER BY candidate.max_stock DESC, similarity(p.name, ${name}) DESC, p.id LIMIT ${limit}`);
  return findCards(
    db,
    rows.map(({ id }) => id),
  );
}
