import type { Database } from '../../../db/database.js';
import { OTHER_DECIMALS } from '../../../domain/catalog/edit.js';
import { differencesOf } from '../../../domain/catalog/revision.js';
import { takeBack } from '../../../domain/catalog/take-back.js';
import type { Actor } from '../../../domain/events.js';
import { failure, type Result, success } from '../../../platform/result.js';
import { insertSkips } from '../../../repositories/catalog/edits.js';
import { lockProducts, lockVariantsOf } from '../../../repositories/catalog/locks.js';
import { listHistory } from '../../../repositories/catalog/revisions.js';
import { loadProducts } from '../../../repositories/catalog/stored-products.js';
import { loadSurroundings } from '../../../repositories/catalog/surroundings.js';
import { asEdit, editCatalog } from '../editing.js';
import { writeProducts } from '../write-products.js';

/**
 * Puts a product back as it was before one of its revisions, except for its stock, which is a count of what is there
 * today. `version` is the one whose history was shown. `editId` is null when there was nothing to change.
 */
export function restoreProduct(
  db: Database,
  { id, version }: { id: number; version: number },
  revisionId: number,
  actor: Actor,
): Promise<Result<{ editId: number | null; reasons: string[] }>> {
  return editCatalog(db, async (tx) => {
    await lockProducts(tx, [id]);
    await lockVariantsOf(tx, [id]);
    const [product] = await loadProducts(tx, [id]);
    const entries = await listHistory(tx, id, { fromId: revisionId });
    const earliest = entries.at(-1);
    if (!product || earliest?.id !== revisionId || earliest.differences.created)
      return failure('no-revision', 'That version of the product is no longer kept.');
    if (product.version !== version)
      return failure(
        'edit-conflict',
        'Nothing was restored, because the product has just been changed. Look again.',
      );
    if (earliest.formerCurrency) return failure('edit-final', OTHER_DECIMALS);

    const revisions = entries.map(({ differences }) => differences);
    const shop = await loadSurroundings(tx, [id], revisions, earliest.editId);
    const { change, reasons } = takeBack(product, revisions, shop, { keepsStock: true });
    if (!differencesOf(product, change)) return success({ editId: null, reasons });
    const edit = { kind: 'restore', title: `“${change.fields.name ?? product.name}” restored`, actor };
    const editId = await asEdit(tx, edit, (newId) => writeProducts(tx, newId, [change]));
    await insertSkips(
      tx,
      editId,
      reasons.map((reason) => ({ productId: id, reason })),
    );
    return success({ editId, reasons });
  });
}
