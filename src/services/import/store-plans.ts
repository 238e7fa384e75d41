import type { Database, Db } from '../../db/database.js';
import { allFinished } from '../../platform/all-finished.js';
import { keepToIndexes } from '../../repositories/catalog/locks.js';
import { saveOrigins } from '../../repositories/import/origins.js';
import { assignProductIds, writeProducts } from '../catalog/write-products.js';
import { changesShop, type ProductPlan } from './product-plan.js';

function changesOrigin({ key, pictures, stored }: ProductPlan): boolean {
  return key !== (stored?.key ?? null) || pictures.length > (stored?.pictureSources.length ?? 0);
}

/** A product that its plan leaves as it is does not count as edited. */
export async function storePlans(tx: Db, editId: number | null, allPlans: ProductPlan[]): Promise<void> {
  const plans = allPlans.filter(changesShop);
  await writeProducts(
    tx,
    editId,
    plans.map(({ change }) => change),
  );
  const origins = plans.filter(changesOrigin).map(({ change, key, pictures }) => ({
    productId: change.id,
    key,
    pictureSources: pictures.map(({ url, alt, variants }) => ({
      url,
      alt,
      variantIds: variants.map(({ id }) => id),
    })),
  }));
  await saveOrigins(tx, origins);
}

/**
 * Writes products that are all new in two transactions at once, as one connection can use only one core.
 * They need no locks: should somebody add the same product meanwhile, its slug makes the write fail.
 */
export async function storeSideBySide(
  db: Database,
  editId: number | null,
  plans: ProductPlan[],
): Promise<void> {
  // Numbering them first keeps their ids in the file's order.
  await assignProductIds(
    db,
    plans.map(({ change }) => change),
  );
  const middle = plans.length >> 1;
  const halves = [plans.slice(0, middle), plans.slice(middle)].map((half) =>
    db.transaction(async (tx) => {
      await keepToIndexes(tx);
      await storePlans(tx, editId, half);
    }),
  );
  // A failure is raised only when both have ended, so that a retry sees what the other half wrote.
  await allFinished(halves);
}
