import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Picture } from '../../domain/pictures.js';

export interface ExportExtras {
  id: number;
  relatedSlugs: string[];
  pictures: (Picture & { variantIds: number[] })[];
  /** Addresses from files that have become stored pictures. */
  fetchedUrls: string[];
}

export function measureCatalog(db: Db): Promise<{ productCount: number; optionCount: number }> {
  return db.one(sql`
    SELECT count(*) AS product_count, coalesce(max(cardinality(option_names)), 0) AS option_count FROM products`);
}

/** The next products in order of id, with what `loadProductsWithOrigins` does not give. */
export function listExportExtras(db: Db, afterId: number, limit: number): Promise<ExportExtras[]> {
  return db.rows<ExportExtras>(sql`
    SELECT p.id,
           ARRAY(SELECT (SELECT slug::text FROM products WHERE id = other)
                 FROM (SELECT high_id FROM related_products WHERE low_id = p.id
                       UNION ALL
                       SELECT low_id FROM related_products WHERE high_id = p.id) related (other)
                 ORDER BY 1) AS related_slugs,
           (SELECT coalesce(json_agg(json_build_object(
                     'key', key, 'width', width, 'height', height, 'alt', alt,
                     'variantIds', ARRAY(SELECT id FROM variants WHERE picture_id = pictures.id))
                     ORDER BY position, id), '[]')
            FROM pictures WHERE product_id = p.id) AS pictures,
           ARRAY(SELECT url FROM picture_fetches WHERE product_id = p.id AND status = 'fetched') AS fetched_urls
    FROM products p
    WHERE p.id > ${afterId}
    ORDER BY p.id
    LIMIT ${limit}`);
}
