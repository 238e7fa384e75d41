import type { Db } from '../../db/database.js';
import { PRODUCT_COLUMNS, VARIANT_COLUMNS } from '../../domain/catalog/columns.js';
import { changesRow, type ProductChange } from '../../domain/catalog/product-change.js';
import { lockVariantsOf } from '../../repositories/catalog/locks.js';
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
import { assignIds, deleteRows } from '../../repositories/catalog/rows.js';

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
  const edited = changes.flatMap(({ variants }) =>
    variants.filter((variant) => !variant.isNew && changesRow(variant)),
  );
  await deleteRows(
    tx,
    'variants',
    changes.flatMap(({ removedVariantIds }) => removedVariantIds),
  );
  await insertVariants(tx, added);
  await updateVariants(
    tx,
    edited.map(({ id, fields }) => ({ id, ...fields })),
  );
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

/**
 * The one way in which products are created and changed, in the same few statements for one as for thousands.
 * It fills in the ids of what is new, and counts every stored product among the changes as edited.
 * The categories and filter values that the changes point at must have been stored.
 */
export async function writeProducts(tx: Db, changes: ProductChange[]): Promise<void> {
  await assignProductIds(tx, changes);
  await writeProductRows(tx, changes);
  await writeVariants(tx, changes);
  await writeCategories(tx, changes);
  await writeAssociations(tx, changes);
}

export async function deleteProducts(tx: Db, ids: number[]): Promise<void> {
  await lockVariantsOf(tx, ids);
  await deleteRows(tx, 'products', ids);
}

/** A picture that arrives after its product is no edit by the owner, so the product's version stays. */
export async function showPictureOnVariants(tx: Db, pictureId: number, variantIds: number[]): Promise<void> {
  await updateVariants(
    tx,
    variantIds.map((id) => ({ id, pictureId })),
  );
}
