import type { Db } from '../../db/database.js';
import { refreshOutdatedBatch } from '../../repositories/catalog/outdated.js';
import { settleSearchIndex } from '../../repositories/search/documents.js';

/** Brings listings and search up to date after a large edit. What a stop leaves is found by the next run. */
export async function refreshOutdated(db: Db, stop?: AbortSignal): Promise<void> {
  let batches = 0;
  while (!stop?.aborted && (await refreshOutdatedBatch(db))) batches++;
  if (batches > 0) await settleSearchIndex(db);
}
