import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { CatalogEdit, EditStatus, NewEdit, Skip } from '../../domain/catalog/edit.js';
import { DAY, fromNow } from '../../platform/clock.js';

const TALLY = sql`
  SELECT count(DISTINCT product_id) AS changed, count(*) FILTER (WHERE differences ? 'created') AS created,
         count(*) FILTER (WHERE differences ? 'deleted') AS deleted
  FROM product_revisions WHERE edit_id = e.id`;

/** An edit's own totals are zero until it ends. */
const EDITS = sql`catalog_edits e, LATERAL (${TALLY} AND e.status = 'running') live`;

const EDIT = sql`
  e.id, e.kind, e.title, e.parameters, e.status, e.total, e.handled, e.undoes_id, e.former_currency, e.created_at,
  json_build_object('kind', e.actor_kind, 'name', e.actor_name) AS actor,
  e.changed + live.changed AS changed, e.created + live.created AS created, e.deleted + live.deleted AS deleted,
  (SELECT json_build_object('id', id, 'status', status,
                            'leftSome', EXISTS (SELECT FROM catalog_edit_skips WHERE edit_id = u.id))
   FROM catalog_edits u
   WHERE undoes_id = e.id ORDER BY id DESC LIMIT 1) AS undo`;

/** `productIds` are those that it is to work through in batches. */
export async function insertEdit(db: Db, edit: NewEdit, productIds?: number[]): Promise<number> {
  const { id } = await db.one<{ id: number }>(sql`
    INSERT INTO catalog_edits (kind, title, parameters, actor_kind, actor_name, undoes_id, product_ids, total,
                               last_order_id, created_at)
    VALUES (${edit.kind}, ${edit.title}, ${JSON.stringify(edit.parameters ?? {})}, ${edit.actor.kind},
            ${edit.actor.name}, ${edit.undoesId ?? null}, ${productIds ?? null}, ${productIds?.length ?? 0},
            (SELECT coalesce(max(id), 0) FROM orders), ${db.clock.now()})
    RETURNING id`);
  return id;
}

export function findEdit(db: Db, id: number): Promise<CatalogEdit | undefined> {
  return db.maybe(sql`SELECT ${EDIT} FROM ${EDITS} WHERE id = ${id}`);
}

/** Newest first, without the saves that changed nothing. */
export function listEdits(
  db: Db,
  { q, beforeId, limit }: { q: string; beforeId: number | undefined; limit: number },
): Promise<CatalogEdit[]> {
  return db.rows(sql`
    SELECT ${EDIT} FROM ${EDITS}
    WHERE (e.kind <> 'save' OR e.changed > 0) AND (${beforeId ?? null}::int IS NULL OR e.id < ${beforeId ?? null})
      AND strpos(lower(unaccent(e.title || ' ' || e.actor_name)), lower(unaccent(${q}))) > 0
    ORDER BY e.id DESC LIMIT ${limit}`);
}

/** The next products of an edit that is running. It stays locked, so nobody else takes the same ones. */
export function lockNextBatch(
  tx: Db,
  id: number,
  size: number,
): Promise<(Pick<CatalogEdit, 'id' | 'parameters' | 'total' | 'handled'> & { ids: number[] }) | undefined> {
  return tx.maybe(sql`
    SELECT id, parameters, total, handled, product_ids[handled + 1:handled + ${size}::int] AS ids
    FROM catalog_edits WHERE id = ${id} AND status = 'running' FOR NO KEY UPDATE`);
}

/** Whether the edit is running. It then cannot end before this transaction does. */
export async function holdEdit(tx: Db, id: number): Promise<boolean> {
  return (
    (await tx.run(sql`SELECT FROM catalog_edits WHERE id = ${id} AND status = 'running' FOR KEY SHARE`)) > 0
  );
}

export async function recordEditProgress(db: Db, id: number, handled: number, total: number): Promise<void> {
  await db.run(sql`UPDATE catalog_edits SET handled = ${handled}, total = ${total} WHERE id = ${id}`);
}

/** Waits for a batch that is being written, and lets no other follow. False when the edit had ended already. */
export async function endEdit(tx: Db, id: number, status: Exclude<EditStatus, 'running'>): Promise<boolean> {
  await tx.run(sql`SELECT FROM catalog_edits WHERE id = ${id} FOR UPDATE`);
  const ended = await tx.run(sql`
    UPDATE catalog_edits e SET status = ${status}, product_ids = NULL, (changed, created, deleted) = (${TALLY})
    WHERE id = ${id} AND status = 'running'`);
  return ended > 0;
}

export async function insertSkips(db: Db, editId: number, skips: Skip[]): Promise<void> {
  if (skips.length === 0) return;
  await db.run(sql`
    INSERT INTO catalog_edit_skips (edit_id, product_id, reason)
    SELECT ${editId}::int, * FROM json_to_recordset(${JSON.stringify(skips)}) r ("productId" int, reason text)`);
}

export interface SkipGroup {
  reason: string;
  count: number;
  /** Some of them, if they still exist. */
  products: { id: number; name: string }[];
}

/** The commonest reason first. */
export function listSkips(db: Db, editId: number, { examples = 0 } = {}): Promise<SkipGroup[]> {
  return db.rows(sql`
    SELECT reason, count,
           (SELECT coalesce(json_agg(json_build_object('id', id, 'name', name) ORDER BY id), '[]')
            FROM products WHERE id = ANY (ids)) AS products
    FROM (SELECT reason, count(DISTINCT product_id), (array_agg(DISTINCT product_id))[:${examples}::int] AS ids
          FROM catalog_edit_skips WHERE edit_id = ${editId}
          GROUP BY reason ORDER BY 2 DESC, 1 LIMIT 50) reasons
    ORDER BY count DESC, reason`);
}

/** The amounts that edits hold are about to mean something else. Gives the edits that are still running. */
export async function markFormerCurrency(tx: Db, currency: string): Promise<number[]> {
  const running = await tx.rows<{ id: number }>(sql`
    WITH marked AS (
      UPDATE catalog_edits SET former_currency = ${currency} WHERE former_currency IS NULL RETURNING id, status)
    SELECT id FROM marked WHERE status = 'running'`);
  return running.map(({ id }) => id);
}

/** Deletes the edits beyond what is kept, and gives the id up to which there is none. */
export async function deleteOldEdits(db: Db, kept: { days: number; revisions: number }): Promise<number> {
  const { lastId } = await db.one<{ lastId: number }>(sql`
    SELECT coalesce(max(id) FILTER (WHERE created_at < ${fromNow(db.clock, -kept.days * DAY)}
                                       OR since > ${kept.revisions}),
                    min(id) - 1, 0) AS last_id
    FROM (SELECT id, created_at, sum(changed) OVER (ORDER BY id DESC) AS since FROM catalog_edits) edits`);
  await db.run(sql`DELETE FROM catalog_edits WHERE id <= ${lastId}`);
  return lastId;
}
