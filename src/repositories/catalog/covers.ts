import sql from 'sql-template-tag';
import { type Db, prepared } from '../../db/database.js';
import type { Section } from '../../domain/catalog/navigation.js';
import type { Picture } from '../../domain/pictures.js';
import { firstPicture } from './cards.js';

/** Only a section's first few categories and products are tried, so the cost is the same in any shop. */
const CATEGORIES_TRIED = 6;
const PRODUCTS_TRIED = 8;

/** A product picture to stand for each section, in the same order; null where there is none. */
export async function findCovers(db: Db, sections: readonly Section[]): Promise<(Picture | null)[]> {
  const categoryIds = sections.map((section) => `{${section.categoryIds.slice(0, CATEGORIES_TRIED)}}`);
  const rows = await db.rows<{ picture: Picture | null }>(
    prepared(sql`
      SELECT (
        SELECT picture
        FROM unnest(section.category_ids::int[]) WITH ORDINALITY category (id, place),
        LATERAL (SELECT product_id FROM product_categories WHERE category_id = category.id
                 ORDER BY product_id LIMIT ${PRODUCTS_TRIED}) member
        JOIN listings l ON l.product_id = member.product_id AND l.live,
        LATERAL ${firstPicture(sql`member.product_id`)} found (picture)
        ORDER BY l.featured DESC, category.place, l.product_id
        LIMIT 1
      )
      FROM unnest(${categoryIds}::text[]) WITH ORDINALITY section (category_ids, place)
      ORDER BY section.place`),
  );
  return rows.map(({ picture }) => picture);
}
