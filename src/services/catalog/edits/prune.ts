import type { Db } from '../../../db/database.js';
import { HISTORY_KEPT } from '../../../domain/catalog/edit.js';
import { deleteOldEdits } from '../../../repositories/catalog/edits.js';
import { deleteOrphanRevisions } from '../../../repositories/catalog/revisions.js';

const ROWS_AT_ONCE = 20_000;

/** An edit goes before its revisions do, so that none is ever offered for undoing with only some of them. */
export async function pruneHistory(db: Db, kept = HISTORY_KEPT): Promise<void> {
  const lastEditId = await deleteOldEdits(db, kept);
  while ((await deleteOrphanRevisions(db, lastEditId, ROWS_AT_ONCE)) > 0);
}
