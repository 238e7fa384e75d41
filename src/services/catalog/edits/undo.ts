import { z } from 'zod';
import type { Database, Db } from '../../../db/database.js';
import { type CatalogEdit, OTHER_DECIMALS, type Skip } from '../../../domain/catalog/edit.js';
import type { ProductChange } from '../../../domain/catalog/product-change.js';
import { differencesOf } from '../../../domain/catalog/revision.js';
import { anyStands, takeBack } from '../../../domain/catalog/take-back.js';
import type { Actor } from '../../../domain/events.js';
import { groupBy } from '../../../platform/group-by.js';
import { failure, type Result, success } from '../../../platform/result.js';
import { endEdit, findEdit, insertSkips } from '../../../repositories/catalog/edits.js';
import { listRevisedProducts, loadRevisions } from '../../../repositories/catalog/revisions.js';
import { loadSurroundings, loadUses, type ProductUse } from '../../../repositories/catalog/surroundings.js';
import { undoCategoryMove } from '../move-categories.js';
import { deleteProducts, writeProducts } from '../write-products.js';
import { beginEdit, type EditStep, withFirstBatch } from './run-edit.js';

/**
 * Takes back what an edit did besides changing products, from its `parameters`. It runs once, in the transaction
 * that begins the undo, and gives the reasons for whatever it left alone. The edit's revisions are taken back after it.
 */
export type OwnUndo = (tx: Db, edit: CatalogEdit) => Promise<string[]>;

/** By the kind of edit. */
const OWN_UNDOS: Record<string, OwnUndo> = { 'move-categories': undoCategoryMove };

const FINAL_KINDS: Record<string, string> = {
  merge: 'A merge cannot be undone.',
  pictures: 'Changes to pictures cannot be undone.',
};

const undoParameters = z.object({ editId: z.number(), isFinal: z.boolean() });

/** Why the edit cannot be undone, if it cannot. */
export function whyFinal(edit: CatalogEdit): string | undefined {
  if (edit.formerCurrency) return OTHER_DECIMALS;
  if (OWN_UNDOS[edit.kind]) return undefined;
  if (FINAL_KINDS[edit.kind]) return FINAL_KINDS[edit.kind];
  if (undoParameters.safeParse(edit.parameters).data?.isFinal) return 'This undo cannot be undone in turn.';
  if (edit.deleted > 0 && edit.deleted === edit.changed) return 'Deleted products cannot be brought back.';
  return edit.changed === 0 ? 'No product was changed, so there is nothing to undo.' : undefined;
}

function whyKept({ isOrdered, isReviewed, laterEdits }: ProductUse): string | undefined {
  if (isOrdered) return 'ordered since being created';
  if (isReviewed) return 'reviewed since being created';
  return anyStands(laterEdits) ? 'edited since being created' : undefined;
}

export const undoStep: EditStep = async (tx, undo, products) => {
  const { editId } = undoParameters.parse(undo.parameters);
  const ids = products.map(({ id }) => id);
  const revisions = await loadRevisions(tx, editId, ids);
  const byProduct = groupBy(revisions, ({ productId }) => productId);
  const createdIds = revisions.flatMap(({ productId, differences }) =>
    differences.created ? productId : [],
  );
  const shop = await loadSurroundings(
    tx,
    ids,
    revisions.map(({ differences }) => differences),
    editId,
  );

  const skips: Skip[] = [];
  const changes: ProductChange[] = [];
  for (const product of products.filter(({ id }) => !createdIds.includes(id))) {
    const own = (byProduct.get(product.id) ?? []).map(({ differences }) => differences);
    const { change, reasons } = takeBack(product, own, shop);
    if (differencesOf(product, change)) changes.push(change);
    for (const reason of reasons) skips.push({ productId: product.id, reason });
  }
  const unusedIds: number[] = [];
  for (const use of await loadUses(tx, createdIds, editId)) {
    const reason = whyKept(use);
    if (reason) skips.push({ productId: use.id, reason });
    else unusedIds.push(use.id);
  }
  await writeProducts(tx, undo.id, changes);
  await deleteProducts(tx, undo.id, unusedIds);
  return skips;
};

/** Stops the edit if it is running. The value is the id of the undo, which for a second press is that of the first. */
export function undoEdit(
  db: Database,
  id: number,
  actor: Actor,
): Promise<Result<{ id: number; isRepeat: boolean }>> {
  return withFirstBatch(db, undoStep, async (tx, step) => {
    const edit = await findEdit(tx, id);
    if (!edit) return failure('edit-pruned', 'That edit is no longer kept.');
    if (edit.undo?.status === 'running' || edit.undo?.status === 'done')
      return success({ id: edit.undo.id, isRepeat: true });
    const reason = whyFinal(edit);
    if (reason) return failure('edit-final', reason);

    await endEdit(tx, id, 'stopped');
    const ownUndo = OWN_UNDOS[edit.kind];
    const reasons = ownUndo && !edit.undo ? await ownUndo(tx, edit) : [];
    if (edit.deleted > 0) reasons.push('deleted products cannot be brought back');
    const parameters = { editId: id, isFinal: Boolean(ownUndo) };
    const title = edit.kind === 'undo' ? `Undo of edit ${id}` : `Undo: ${edit.title}`;
    const undo = { kind: 'undo', title, actor, parameters, undoesId: id };
    const undoId = await beginEdit(tx, undo, await listRevisedProducts(tx, id), step);
    await insertSkips(
      tx,
      undoId,
      reasons.map((text) => ({ productId: null, reason: text })),
    );
    return success({ id: undoId, isRepeat: false });
  });
}
