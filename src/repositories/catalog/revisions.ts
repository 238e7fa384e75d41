import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Differences } from '../../domain/catalog/revision.js';

export async function insertRevisions(
  db: Db,
  editId: number,
  revisions: [productId: number, differences: Differences][],
): Promise<void> {
  if (revisions.length === 0) return;
  await db.run(sql`
    INSERT INTO product_revisions (edit_id, product_id, differences)
    SELECT ${editId}::int, (pair ->> 0)::int, pair -> 1 FROM jsonb_array_elements(${JSON.stringify(revisions)}) pair`);
}

/** Call it while the products still exist. */
export async function insertDeletions(db: Db, editId: number, productIds: number[]): Promise<void> {
  await db.run(sql`
    INSERT INTO product_revisions (edit_id, product_id, differences)
    SELECT ${editId}::int, id, jsonb_build_object('deleted', name) FROM products WHERE id = ANY (${productIds})`);
}
