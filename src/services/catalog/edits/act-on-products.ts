import { z } from 'zod';
import type { Database } from '../../../db/database.js';
import type { Skip } from '../../../domain/catalog/edit.js';
import type { ProductChange } from '../../../domain/catalog/product-change.js';
import { differencesOf } from '../../../domain/catalog/revision.js';
import { type Actor, THE_SHOP } from '../../../domain/events.js';
import { type BulkAction, findBulkAction } from '../bulk.js';
import { deleteProducts, writeProducts } from '../write-products.js';
import { type EditStep, startEdit } from './run-edit.js';

const stored = z.object({ action: z.string(), parameters: z.unknown() });

function actionNamed(name: string): BulkAction {
  const action = findBulkAction(name);
  if (!action) throw new Error(`There is no bulk action ${name}`);
  return action;
}

export const bulkStep: EditStep = async (tx, edit, products) => {
  const { action: name, parameters } = stored.parse(edit.parameters);
  const action = actionNamed(name);
  const plan = await action.planner(action.parameters.parse(parameters), tx);
  const changes: ProductChange[] = [];
  const deletedIds: number[] = [];
  const skips: Skip[] = [];
  for (const product of products) {
    const planned = plan(product);
    if (planned === 'delete') deletedIds.push(product.id);
    else if ('ok' in planned) skips.push({ productId: product.id, reason: planned.message.text });
    else if (differencesOf(product, planned)) changes.push(planned);
  }
  await writeProducts(tx, edit.id, changes);
  await deleteProducts(tx, edit.id, deletedIds);
  return skips;
};

/** Runs the named entry of `BULK_ACTIONS`: at once for a few products, and else as a job. Gives the edit's id. */
export function actOnProducts(
  db: Database,
  name: string,
  ids: number[],
  { parameters = {}, actor = THE_SHOP }: { parameters?: unknown; actor?: Actor } = {},
): Promise<number> {
  const action = actionNamed(name);
  const title = `Products ${action.done(action.parameters.parse(parameters))}`;
  return startEdit(
    db,
    { kind: 'bulk', title, actor, parameters: { action: name, parameters } },
    ids,
    bulkStep,
  );
}
