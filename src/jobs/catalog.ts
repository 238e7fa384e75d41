import { z } from 'zod';
import { KEEP_PRICES_DAYS } from '../domain/catalog/sales.js';
import { DAY, fromNow } from '../platform/clock.js';
import { endEdit, findEdit } from '../repositories/catalog/edits.js';
import { deleteOldPrices } from '../repositories/catalog/price-history.js';
import { bulkStep } from '../services/catalog/edits/act-on-products.js';
import { pruneHistory } from '../services/catalog/edits/prune.js';
import { continueEdit, type EditStep, RUN_EDIT } from '../services/catalog/edits/run-edit.js';
import { undoStep } from '../services/catalog/edits/undo.js';
import { refreshOutdated } from '../services/catalog/refresh-outdated.js';
import { RUN_SALES, runSales } from '../services/catalog/sales.js';
import type { Services } from '../services/services.js';
import type { Attempt, Task } from './task.js';

/** The kinds of edit that work through products in batches. */
const STEPS: Record<string, EditStep> = { bulk: bulkStep, undo: undoStep };

const run = z.object({ id: z.number() });

export function catalogTasks({ db }: Pick<Services, 'db'>): Task[] {
  async function runEdit(payload: unknown, { stop, isLast }: Attempt): Promise<void> {
    const edit = await findEdit(db, run.parse(payload).id);
    if (!edit) return;
    try {
      const step = STEPS[edit.kind];
      if (!step) throw new Error(`An edit of the kind ${edit.kind} has no step`);
      await continueEdit(db, edit.id, step, stop);
    } catch (error) {
      if (isLast) await db.transaction((tx) => endEdit(tx, edit.id, 'failed'));
      throw error;
    }
  }

  return [
    { name: RUN_EDIT, run: runEdit },
    // A trigger queues this one. The schedule finds what a restart or a restored backup has left.
    { name: 'refresh-outdated', cron: '* * * * *', run: (_, { stop }) => refreshOutdated(db, stop) },
    { name: 'prune-history', cron: '47 3 * * *', run: () => pruneHistory(db) },
    // It queues itself for each start and end. The hourly run makes up for a job that was deleted or that gave up.
    { name: RUN_SALES, cron: '2 * * * *', run: () => runSales(db) },
    {
      name: 'prune-prices',
      cron: '47 3 * * *',
      run: () => deleteOldPrices(db, fromNow(db.clock, -KEEP_PRICES_DAYS * DAY)),
    },
  ];
}
