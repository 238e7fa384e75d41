import type { Db } from '../../db/database.js';
import { type ProductWrites, writeProducts } from '../../repositories/import/product-writes.js';
import { assignIds } from '../../repositories/import/terms.js';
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

/** Writes what the plans change and nothing else, and fills in the ids of what is new. */
export async function storePlans(tx: Db, allPlans: ProductPlan[]): Promise<void> {
  const plans = allPlans.filter(({ stored, changes }) => !stored || changes.length > 0);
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
