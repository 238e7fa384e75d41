import type { Database, Db } from '../../db/database.js';
import type { Attributes } from '../../domain/filters/attributes.js';
import { type Failure, failure, type Result } from '../../platform/result.js';
import { loadAttributes } from '../../repositories/filters/attributes.js';
import { editCatalog } from '../catalog/editing.js';

export const GONE = failure(
  'gone',
  'Nothing was changed: somebody has just deleted or merged what you chose.',
);

/** Thrown to roll back. */
class Refused extends Error {
  constructor(readonly failure: Failure) {
    super(failure.code);
  }
}

/** Gives `work` the filters as they stand once no one else can edit them. A failure undoes whatever it wrote. */
export async function editFilters<Value>(
  db: Database,
  work: (tx: Db, attributes: Attributes) => Promise<Result<Value>>,
): Promise<Result<Value>> {
  try {
    return await editCatalog(db, async (tx) => {
      const result = await work(tx, await loadAttributes(tx));
      if (!result.ok) throw new Refused(result);
      return result;
    });
  } catch (error) {
    if (error instanceof Refused) return error.failure;
    throw error;
  }
}
