import type { Db } from '../../db/database.js';
import { PRODUCT_COLUMNS, VARIANT_COLUMNS } from '../../domain/catalog/columns.js';
import { changesRow, type ProductChange } from '../../domain/catalog/product-change.js';
import { type Differences, differencesOf } from '../../domain/catalog/revision.js';
import { OwnerError } from '../../platform/owner-error.js';
import { holdEdit } from '../../repositories/catalog/edits.js';
import { lockProducts, lockVariantsOf } from '../../repositories/catalog/locks.js';
import {
  type Association,
  deleteAssociations,
  deleteProductCategories,
  insertAssociations,
  insertProductCategories,
  insertProducts,
  insertVariants,
  type ProductCategory,
  updateProducts,
  updateVariants,
} from '../../repositories/catalog/product-writes.js';
import { insertDeletions, insertRevisions } from '../../repositories/catalog/revisions.js';
import { assignIds, deleteRows } from '../../repositories/catalog/rows.js';
import { loadVariantsOnSale } from '../../repositories/catalog/sales.js';
import { loadProducts } from '../../repositories/catalog/stored-products.js';
import { lockVariants } from '../../repositories/inventory/reservations.js';
import { withSalePrices } from './sale-prices.js';

/** Numbers the new products and variants that have no id yet, in the order given. */
export async function assignProductIds(db: Db, changes: ProductChange[]): Promise<void> {
  const isUnnumbered = ({ id }: { id: number }): boolean => id === 0;
  await assignIds(db, 'products', changes.filter(isUnnumbered));
  await assignIds(
    db,
    'variants',
    changes.flatMap(({ variants }) => variants.filter(isUnnumbered)),
  );
}

async function writeProductRows(tx: Db, changes: ProductChange[]): Promise<void> {
  const { initial } = PRODUCT_COLUMNS;
  const added = changes.filter(({ isNew }) => isNew);
  const edited = changes.filter(({ isNew }) => !isNew);
  await insertProducts(
    tx,
    added.map(({ id, fields }) => Object.assign(PRODUCT_COLUMNS.merge(initial, fields), { id })),
  );
  await updateProducts(
    tx,
    edited.map(({ id, fields }) => ({ id, ...fields })),
  );
}

async function writeVariants(tx: Db, changes: ProductChange[]): Promise<void> {
  const { initial } = VARIANT_COLUMNS;
  const added = changes.flatMap(({ id: productId, variants }) =>
    variants
      .filter(({ isNew }) => isNew)
      .map(({ id, fields }) => Object.assign(VARIANT_COLUMNS.merge(initial, fields), { id, productId })),
  );
  const edited = changes.flatMap(({ id: productId, variants }) =>
    variants
      .filter((variant) => !variant.isNew && changesRow(variant))
      .map(({ id, fields }) => ({ id, productId, ...fields })),
  );
  const priced = [...added, ...edited].filter(
    ({ price, salePrice }) => price !== undefined || salePrice !== undefined,
  );
  const storedIds = changes.filter(({ isNew }) => !isNew).map(({ id }) => id);
  const onSale = priced.length > 0 && storedIds.length > 0 ? await loadVariantsOnSale(tx, storedIds) : [];
  await deleteRows(
    tx,
    'variants',
    changes.flatMap(({ removedVariantIds }) => removedVariantIds),
  );
  await withSalePrices(tx, onSale, priced, async (salePrices) => {
    for (const row of priced) if (salePrices.has(row.id)) row.salePrice = salePrices.get(row.id);
    await insertVariants(tx, added);
    await updateVariants(tx, edited);
  });
}

async function writeCategories(tx: Db, changes: ProductChange[]): Promise<void> {
  const removed = changes.flatMap(({ id, removedCategoryIds }) =>
    removedCategoryIds.map((categoryId): ProductCategory => [id, categoryId]),
  );
  const added = changes.flatMap(({ id, addedCategories }) =>
    addedCategories.map((category): ProductCategory => [id, category.id]),
  );
  await deleteProductCategories(tx, removed);
  await insertProductCategories(tx, added);
}

async function writeAssociations(tx: Db, changes: ProductChange[]): Promise<void> {
  const removed = changes.flatMap(({ id, removedAssociations }) =>
    removedAssociations.map(({ variantId, valueId }): Association => [id, variantId, valueId]),
  );
  const added = changes.flatMap(({ id, addedAssociations }) =>
    addedAssociations.map(({ variant, value }): Association => [id, variant?.id ?? null, value.id]),
  );
  await deleteAssociations(tx, removed);
  await insertAssociations(tx, added);
}

/** Comes before the writes, since it reads what they replace. */
async function recordRevisions(tx: Db, editId: number, changes: ProductChange[]): Promise<void> {
  if (!(await holdEdit(tx, editId))) throw new OwnerError('It was stopped.');
  const revisions = changes
    .filter(({ isNew }) => isNew)
    .map(({ id }): [number, Differences] => [id, { created: true }]);
  const edited = new Map(changes.filter(({ isNew }) => !isNew).map((change) => [change.id, change]));
  if (edited.size > 0) {
    await lockProducts(tx, [...edited.keys()]);
    await lockVariants(
      tx,
      [...edited.values()].flatMap(({ variants, removedVariantIds }) => [
        ...variants.filter(changesRow).map(({ id }) => id),
        ...removedVariantIds,
      ]),
    );
    for (const before of await loadProducts(tx, [...edited.keys()])) {
      const change = edited.get(before.id);
      const differences = change && differencesOf(before, change);
      if (differences) revisions.push([before.id, differences]);
    }
  }
  await insertRevisions(tx, editId, revisions);
}

/**
 * The one way in which products are created and changed, in the same few statements for one as for thousands.
 * It fills in the ids of what is new, and counts every stored product among the changes as edited.
 * The categories and filter values that the changes point at must have been stored.
 * A product has one change at most, which becomes its revision under the edit. Only the demo passes no edit.
 */
export async function writeProducts(tx: Db, editId: number | null, changes: ProductChange[]): Promise<void> {
  if (changes.length === 0) return;
  await assignProductIds(tx, changes);
  if (editId) await recordRevisions(tx, editId, changes);
  await writeProductRows(tx, changes);
  await writeVariants(tx, changes);
  await writeCategories(tx, changes);
  await writeAssociations(tx, changes);
}

export async function deleteProducts(tx: Db, editId: number | null, ids: number[]): Promise<void> {
  if (ids.length === 0) return;
  await lockVariantsOf(tx, ids);
  if (editId) await insertDeletions(tx, editId, ids);
  await deleteRows(tx, 'products', ids);
}

/** A picture that arrives after its product is no edit by the owner, so the product's version stays. */
export async function showPictureOnVariants(tx: Db, pictureId: number, variantIds: number[]): Promise<void> {
  await updateVariants(
    tx,
    variantIds.map((id) => ({ id, pictureId })),
  );
}
