import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { EditableVariant } from '../../domain/catalog/variant-edits.js';
import type { Picture } from '../../domain/pictures.js';
import { loadProducts, type StoredProduct } from './stored-products.js';

export type GalleryPicture = Picture & { id: number };

export interface EditableProduct extends Omit<StoredProduct, 'variants'> {
  version: number;
  variants: EditableVariant[];
  pictures: GalleryPicture[];
}

export async function findEditableProduct(db: Db, id: number): Promise<EditableProduct | undefined> {
  // The version is read first: an edit that lands between the reads is then reported, and not overwritten.
  const extras = await db.maybe<{ version: number; pictureIds: Record<number, number | null> }>(sql`
    SELECT version, (SELECT json_object_agg(id, picture_id) FROM variants WHERE product_id = p.id) AS picture_ids
    FROM products p WHERE id = ${id}`);
  const [product] = await loadProducts(db, [id], false);
  if (!extras || !product) return undefined;
  return {
    ...product,
    version: extras.version,
    variants: product.variants.map((variant) => ({
      ...variant,
      pictureId: extras.pictureIds[variant.id] ?? null,
    })),
    pictures: await db.rows(sql`
      SELECT id, key, width, height, alt FROM pictures WHERE product_id = ${id} ORDER BY position, id`),
  };
}

export async function lockProducts(tx: Db, ids: readonly number[]): Promise<void> {
  await tx.run(sql`SELECT FROM products WHERE id = ANY (${ids}) ORDER BY id FOR NO KEY UPDATE`);
}

/** Holds their stock still. A checkout locks variants in the same order, so neither waits in a circle. */
export async function lockVariantsOf(tx: Db, productIds: readonly number[]): Promise<void> {
  await tx.run(
    sql`SELECT FROM variants WHERE product_id = ANY (${productIds}) ORDER BY id FOR NO KEY UPDATE`,
  );
}

export async function setProductSlug(db: Db, id: number, slug: string): Promise<void> {
  await db.run(sql`UPDATE products SET slug = ${slug} WHERE id = ${id} AND slug <> ${slug}`);
}

/** Stores the variants' order, and their pictures where those are still the product's own. */
export async function arrangeVariants(db: Db, variants: readonly EditableVariant[]): Promise<void> {
  await db.run(sql`
    UPDATE variants v
    SET position = wanted.place - 1,
        picture_id = (SELECT id FROM pictures WHERE id = wanted.picture_id AND product_id = v.product_id)
    FROM unnest(${variants.map(({ id }) => id)}::int[], ${variants.map(({ pictureId }) => pictureId)}::int[])
         WITH ORDINALITY wanted (id, picture_id, place)
    WHERE v.id = wanted.id AND (v.position, v.picture_id) IS DISTINCT FROM (wanted.place - 1, wanted.picture_id)`);
}

export async function describePictures(
  db: Db,
  pictures: readonly { id: number; alt: string }[],
): Promise<void> {
  await db.run(sql`
    UPDATE pictures p SET alt = typed.alt
    FROM unnest(${pictures.map(({ id }) => id)}::int[], ${pictures.map(({ alt }) => alt)}::text[]) typed (id, alt)
    WHERE p.id = typed.id AND p.alt <> typed.alt`);
}
