import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { StoredProduct } from '../../domain/catalog/stored-product.js';
import { loadProducts } from '../catalog/stored-products.js';

export interface PictureSource {
  url: string;
  alt: string;
  variantIds: number[];
}

/** What files have said about a product, by which a later import recognises it and its pictures. */
export interface Origin {
  key: string | null;
  pictureSources: PictureSource[];
}

export interface ProductWithOrigin extends StoredProduct, Origin {
  /** The keys of the pictures in its gallery. */
  pictureKeys: string[];
}

export async function loadProductsWithOrigins(
  db: Db,
  ids: number[],
  options?: { lock: boolean },
): Promise<ProductWithOrigin[]> {
  const products = await loadProducts(db, ids, options);
  const origins = await db.rows<Origin & { pictureKeys: string[] }>(sql`
    SELECT (SELECT key FROM product_origins WHERE product_id = p.id),
           coalesce((SELECT pictures FROM product_origins WHERE product_id = p.id), '[]') AS picture_sources,
           ARRAY(SELECT key FROM pictures WHERE product_id = p.id) AS picture_keys
    FROM unnest(${products.map(({ id }) => id)}::int[]) WITH ORDINALITY p (id, place)
    ORDER BY place`);
  return origins.flatMap((origin, index) => {
    const product = products[index];
    return product ? Object.assign(product, origin) : [];
  });
}

export async function saveOrigins(db: Db, origins: (Origin & { productId: number })[]): Promise<void> {
  if (origins.length === 0) return;
  await db.run(sql`
    INSERT INTO product_origins (product_id, key, pictures)
    SELECT * FROM json_to_recordset(${JSON.stringify(origins)}) r ("productId" int, key text, "pictureSources" jsonb)
    ON CONFLICT (product_id) DO UPDATE SET key = excluded.key, pictures = excluded.pictures`);
}
