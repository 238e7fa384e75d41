import type { Database, Db } from '../../db/database.js';
import { allFinished } from '../../platform/all-finished.js';
import {
  keepToIndexes,
  type ProductWrites,
  writeProducts,
} from '../../repositories/catalog/product-writes.js';
import { assignIds } from '../../repositories/catalog/taxonomy.js';
import type { ProductPlan } from './product-plan.js';

function addWrites(writes: ProductWrites, plan: ProductPlan): void {
  const { id: productId, slug, stored } = plan;
  if (!stored) writes.newProducts.push({ id: productId, slug, ...plan.fields });
  else writes.editedIds.push(productId);
  if (plan.fieldsChanged) writes.changedProducts.push({ id: productId, slug, ...plan.fields });

  for (const variant of plan.variants.filter(({ changed }) => changed)) {
    const { id, sku, options, price, salePrice, weight, stock, position } = variant;
    const row = { id, productId, sku, options, price, salePrice, weight, stock, position };
    if (variant.stored) writes.changedVariants.push({ ...row, stockGiven: stock !== variant.stored.stock });
    else writes.newVariants.push(row);
  }
  for (const { id } of plan.newCategories) writes.newCategoryLinks.push([productId, id]);
  for (const id of plan.staleCategoryIds) writes.staleCategoryLinks.push([productId, id]);
  for (const { variant, value } of plan.newValues)
    writes.newValueLinks.push([productId, variant?.id ?? null, value.id]);
  for (const { variantId, valueId } of plan.staleValues)
    writes.staleValueLinks.push([productId, variantId, valueId]);

  if (plan.key !== (stored?.key ?? null) || plan.pictures.length > (stored?.pictureSources.length ?? 0)) {
    const pictures = plan.pictures.map(({ url, alt, variants }) => ({
      url,
      alt,
      variantIds: variants.map(({ id }) => id),
    }));
    writes.origins.push({ productId, key: plan.key, pictures });
  }
}

async function assignNewIds(tx: Db, plans: ProductPlan[]): Promise<void> {
  await assignIds(
    tx,
    'products',
    plans.filter(({ stored }) => !stored),
  );
  await assignIds(
    tx,
    'variants',
    plans.flatMap(({ variants }) => variants.filter(({ stored }) => !stored)),
  );
}

async function write(tx: Db, plans: ProductPlan[]): Promise<void> {
  const writes: ProductWrites = {
    newProducts: [],
    changedProducts: [],
    editedIds: [],
    newVariants: [],
    changedVariants: [],
    newCategoryLinks: [],
    staleCategoryLinks: [],
    newValueLinks: [],
    staleValueLinks: [],
    origins: [],
  };
  for (const plan of plans) addWrites(writes, plan);
  await writeProducts(tx, writes);
}

/** Writes what the plans change and nothing else, and fills in the ids of what is new. */
export async function storePlans(tx: Db, allPlans: ProductPlan[]): Promise<void> {
  const plans = allPlans.filter(({ stored, changes }) => !stored || changes.length > 0);
  await assignNewIds(tx, plans);
  await write(tx, plans);
}

/**
 * Writes products that are all new in two transactions at once, as one connection can use only one core.
 * They need no locks: should somebody add the same product meanwhile, its slug makes the write fail.
 */
export async function storeSideBySide(db: Database, plans: ProductPlan[]): Promise<void> {
  await assignNewIds(db, plans);
  const middle = plans.length >> 1;
  const halves = [plans.slice(0, middle), plans.slice(middle)].map((half) =>
    db.transaction(async (tx) => {
      await keepToIndexes(tx);
      await write(tx, half);
    }),
  );
  // A failure is raised only when both have ended, so that a retry sees what the other half wrote.
  await allFinished(halves);
}
