import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { CatalogEdit } from '../../domain/catalog/edit.js';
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

export interface Revision {
  id: number;
  productId: number;
  differences: Differences;
}

/** The products that an edit changed and did not delete. */
export async function listRevisedProducts(db: Db, editId: number): Promise<number[]> {
  const { ids } = await db.one<{ ids: number[] }>(sql`
    SELECT ARRAY(SELECT product_id FROM product_revisions WHERE edit_id = ${editId}
                 GROUP BY product_id HAVING NOT bool_or(differences ? 'deleted') ORDER BY product_id) AS ids`);
  return ids;
}

/** Newest first. An import may have changed one product several times. */
export function loadRevisions(db: Db, editId: number, productIds: number[]): Promise<Revision[]> {
  return db.rows(sql`
    SELECT id, product_id, differences
    FROM (SELECT * FROM product_revisions WHERE product_id = ANY (${productIds}) OFFSET 0) own
    WHERE edit_id = ${editId} ORDER BY id DESC`);
}

/** In the order of writing. `name` is null for a product that has been deleted. */
export function listEditRevisions(
  db: Db,
  editId: number,
  { afterId = 0, limit }: { afterId?: number | undefined; limit: number },
): Promise<(Revision & { name: string | null; lastName: string | null })[]> {
  return db.rows(sql`
    SELECT r.id, r.product_id, r.differences, (SELECT name FROM products WHERE id = r.product_id),
           (SELECT differences ->> 'deleted' FROM product_revisions
            WHERE product_id = r.product_id ORDER BY id DESC LIMIT 1) AS last_name
    FROM (SELECT * FROM product_revisions WHERE edit_id = ${editId} AND id > ${afterId}::bigint
          ORDER BY id LIMIT ${limit}) r
    ORDER BY r.id`);
}

export interface HistoryEntry
  extends Revision,
    Pick<CatalogEdit, 'kind' | 'title' | 'createdAt' | 'formerCurrency'> {
  editId: number;
  actorName: string;
}

/** A product's revisions, newest first: those before `beforeId`, or else `fromId` and all after it. */
export function listHistory(
  db: Db,
  productId: number,
  { beforeId, fromId = 0, limit }: { beforeId?: number | undefined; fromId?: number; limit?: number },
): Promise<HistoryEntry[]> {
  return db.rows(sql`
    SELECT r.id, r.product_id, r.differences, r.edit_id, e.kind, e.title, e.actor_name, e.created_at, e.former_currency
    FROM product_revisions r JOIN catalog_edits e ON e.id = r.edit_id
    WHERE r.product_id = ${productId} AND r.id >= ${fromId}::bigint
      AND r.id < ${beforeId ?? Number.MAX_SAFE_INTEGER}::bigint
    ORDER BY r.id DESC LIMIT ${limit ?? null}`);
}

/** Deletes some of the revisions whose edits have been pruned, and counts them. */
export function deleteOrphanRevisions(db: Db, lastEditId: number, limit: number): Promise<number> {
  return db.run(sql`
    DELETE FROM product_revisions
    WHERE ctid = ANY (ARRAY(SELECT ctid FROM product_revisions WHERE edit_id <= ${lastEditId} LIMIT ${limit}))`);
}
