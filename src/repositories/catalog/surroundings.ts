import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Differences } from '../../domain/catalog/revision.js';
import type { Surroundings } from '../../domain/catalog/take-back.js';
import { holdRows } from './rows.js';

/** For taking back revisions of these products, the earliest of which belongs to the edit `sinceEditId`. */
export async function loadSurroundings(
  tx: Db,
  productIds: number[],
  revisions: Differences[],
  sinceEditId: number,
): Promise<Surroundings> {
  const pictureIds = revisions.flatMap(({ variants = [], removedVariants = [] }) => [
    ...variants.flatMap(({ fields }) => fields.pictureId?.[0] ?? []),
    ...removedVariants.flatMap(({ pictureId }) => pictureId ?? []),
  ]);
  const categoryIds = revisions.flatMap(({ removedCategoryIds = [] }) => removedCategoryIds);
  const valueIds = revisions.flatMap(({ addedValues = [], removedValues = [] }) =>
    [...addedValues, ...removedValues].map(([, valueId]) => valueId),
  );
  const slugs = revisions.flatMap(({ fields }) => fields?.slug?.[0] ?? []);
  const found = await tx.one<{
    ordered: number[];
    types: [number, number][];
    owners: [string, number][];
  }>(sql`
    SELECT ARRAY(SELECT DISTINCT variant_id FROM order_lines
                 WHERE product_id = ANY (${productIds})
                   AND order_id > (SELECT last_order_id FROM catalog_edits WHERE id = ${sinceEditId})) AS ordered,
           ARRAY(SELECT json_build_array(id, type_id) FROM attribute_values WHERE id = ANY (${valueIds})) AS types,
           ARRAY(SELECT json_build_array(slug, id) FROM products WHERE slug = ANY (${slugs}::text[])) AS owners`);
  return {
    orderedVariantIds: new Set(found.ordered),
    categoryIds: await holdRows(tx, 'categories', categoryIds),
    pictureIds: await holdRows(tx, 'pictures', pictureIds),
    valueTypes: new Map(found.types),
    slugOwners: new Map(found.owners),
  };
}

export interface ProductUse {
  id: number;
  isOrdered: boolean;
  isReviewed: boolean;
  /** The edits that changed it after the one in question, newest first. */
  laterEdits: { editId: number; undoesId: number | null }[];
}

/** What has become of products since an edit created them. */
export function loadUses(tx: Db, productIds: number[], editId: number): Promise<ProductUse[]> {
  return tx.rows(sql`
    SELECT p.id,
           (SELECT true FROM order_lines WHERE product_id = p.id LIMIT 1) IS TRUE AS is_ordered,
           (SELECT true FROM reviews WHERE product_id = p.id LIMIT 1) IS TRUE AS is_reviewed,
           ARRAY(SELECT json_build_object('editId', e.id, 'undoesId', e.undoes_id)
                 FROM product_revisions r JOIN catalog_edits e ON e.id = r.edit_id
                 WHERE r.product_id = p.id AND r.edit_id <> ${editId} ORDER BY r.id DESC) AS later_edits
    FROM unnest(${productIds}::int[]) p (id)`);
}
