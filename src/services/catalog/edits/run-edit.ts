import type { Database, Db } from '../../../db/database.js';
import type { CatalogEdit, NewEdit, Skip } from '../../../domain/catalog/edit.js';
import type { StoredProduct } from '../../../domain/catalog/stored-product.js';
import {
  endEdit,
  insertEdit,
  insertSkips,
  lockNextBatch,
  recordEditProgress,
} from '../../../repositories/catalog/edits.js';
import { breaksRule, lockProducts, lockVariantsOf } from '../../../repositories/catalog/locks.js';
import { firstWithin, loadProducts } from '../../../repositories/catalog/stored-products.js';
import { queueJob } from '../../../repositories/system/jobs.js';
import { editCatalog } from '../editing.js';

export const RUN_EDIT = 'run-edit';

/** Small enough that a checkout never waits long for a row that the batch holds. */
const BATCH = { products: 200, variants: 1_000 };

/**
 * Does an edit's work on some of its products, which are locked, stock and all. It gives what it left alone.
 * A job finds the step by the edit's kind, in `src/jobs/catalog.ts`.
 */
export type EditStep = (
  tx: Db,
  edit: Pick<CatalogEdit, 'id' | 'parameters'>,
  products: StoredProduct[],
) => Promise<Skip[]>;

const refuse: EditStep = async (_tx, _edit, products) =>
  products.map(({ id }) => ({
    productId: id,
    reason: 'the change would break one of the catalogue’s rules',
  }));

/** Gives whether the edit has more to do. */
async function runBatch(tx: Db, id: number, step: EditStep, size: number): Promise<boolean> {
  const edit = await lockNextBatch(tx, id, size);
  if (!edit) return false;
  const ids = await firstWithin(tx, edit.ids, BATCH.variants);
  await lockProducts(tx, ids);
  await lockVariantsOf(tx, ids);
  const products = await loadProducts(tx, ids);
  const deleted = ids
    .filter((productId) => !products.some((product) => product.id === productId))
    .map((productId) => ({ productId, reason: 'deleted meanwhile' }));
  await insertSkips(tx, id, [...(await step(tx, edit, products)), ...deleted]);
  const handled = edit.handled + ids.length;
  await recordEditProgress(tx, id, handled, edit.total);
  if (handled === edit.total) await endEdit(tx, id, 'done');
  return handled < edit.total;
}

function queueEdit(db: Db, id: number): Promise<void> {
  return queueJob(db, RUN_EDIT, { id }, { queueName: RUN_EDIT, maxAttempts: 8 });
}

/**
 * Begins an edit in a transaction of `editCatalog`, and gives its id. One batch is done there and then, and a job
 * does any others. If a product may break a constraint, use `startEdit`.
 */
export async function beginEdit(
  tx: Db,
  edit: NewEdit,
  productIds: number[],
  step?: EditStep,
): Promise<number> {
  const id = await insertEdit(tx, edit, [...new Set(productIds)]);
  if (!step || (await runBatch(tx, id, step, BATCH.products))) await queueEdit(tx, id);
  return id;
}

/** Tries `begin` with the step. Should some product break a constraint, the job is left to find out which. */
export async function withFirstBatch<Value>(
  db: Database,
  step: EditStep,
  begin: (tx: Db, step?: EditStep) => Promise<Value>,
): Promise<Value> {
  try {
    return await editCatalog(db, (tx) => begin(tx, step));
  } catch (error) {
    if (!breaksRule(error)) throw error;
    return editCatalog(db, (tx) => begin(tx));
  }
}

/** Does a small edit at once, and begins a large one. Gives its id. */
export function startEdit(
  db: Database,
  edit: NewEdit,
  productIds: number[],
  step: EditStep,
): Promise<number> {
  return withFirstBatch(db, step, (tx, first) => beginEdit(tx, edit, productIds, first));
}

/**
 * Does the remaining batches, each in its own transaction. A batch that breaks a constraint is halved until the
 * product at fault is alone, and that one is skipped.
 */
export async function continueEdit(
  db: Database,
  id: number,
  step: EditStep,
  stop?: AbortSignal,
): Promise<void> {
  let size = BATCH.products;
  for (let more = true; more; ) {
    if (stop?.aborted) return queueEdit(db, id);
    try {
      more = await editCatalog(db, (tx) => runBatch(tx, id, step, size));
      size = Math.min(2 * size, BATCH.products);
    } catch (error) {
      if (!breaksRule(error)) throw error;
      if (size > 1) size >>= 1;
      else more = await editCatalog(db, (tx) => runBatch(tx, id, refuse, 1));
    }
  }
}
