import type { Database } from '../../db/database.js';
import { VARIANT_COLUMNS } from '../../domain/catalog/columns.js';
import { type CellProblem, type GridEdit, problemsOf } from '../../domain/catalog/grid.js';
import { changeOf, changesRow } from '../../domain/catalog/product-change.js';
import type { Actor } from '../../domain/events.js';
import { groupBy } from '../../platform/group-by.js';
import { findGridRows } from '../../repositories/catalog/grid.js';
import { lockProducts } from '../../repositories/catalog/locks.js';
import { lockVariants } from '../../repositories/inventory/reservations.js';
import { asEdit, editCatalog } from './editing.js';
import { writeProducts } from './write-products.js';

export interface GridOutcome {
  /** With any of these, nothing was written. */
  problems: CellProblem[];
  /** Undefined when nothing was written. */
  editId?: number;
  /** The variants that were edited, but have been deleted meanwhile. */
  deleted: number;
}

/** Writes all of the changed cells as one edit, or none of them. */
export function saveGrid(db: Database, edits: GridEdit[], actor: Actor): Promise<GridOutcome> {
  const ids = edits.map(({ id }) => id);
  return editCatalog(db, async (tx) => {
    await lockProducts(
      tx,
      (await findGridRows(tx, ids)).map(({ productId }) => productId),
    );
    await lockVariants(tx, ids);
    const stored = new Map((await findGridRows(tx, ids)).map((row) => [row.id, row]));
    const pairs = edits.flatMap((edit) => {
      const row = stored.get(edit.id);
      return row ? { edit, row } : [];
    });
    const deleted = edits.length - pairs.length;
    const problems = pairs.flatMap(({ edit, row }) => problemsOf(edit, row, row.published));
    const variants = pairs
      .map(({ edit, row }) => {
        const before = { ...VARIANT_COLUMNS.initial, ...row };
        const fields = VARIANT_COLUMNS.changed(before, { ...before, ...edit.to });
        return { id: row.id, productId: row.productId, isNew: false, fields };
      })
      .filter(changesRow);
    if (problems.length > 0 || variants.length === 0) return { problems, deleted };

    const changes = [...groupBy(variants, ({ productId }) => productId)].map(([id, own]) =>
      changeOf(id, { variants: own }),
    );
    const edit = { kind: 'grid', title: 'Variants changed in the grid', actor };
    return { problems, deleted, editId: await asEdit(tx, edit, (id) => writeProducts(tx, id, changes)) };
  });
}
