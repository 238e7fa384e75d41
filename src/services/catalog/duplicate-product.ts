import type { Database } from '../../db/database.js';
import { PRODUCT_COLUMNS, VARIANT_COLUMNS } from '../../domain/catalog/columns.js';
import { CATALOG_LIMITS } from '../../domain/catalog/limits.js';
import { changeOf, type VariantChange } from '../../domain/catalog/product-change.js';
import type { Actor } from '../../domain/events.js';
import { failure, type Result, success } from '../../platform/result.js';
import { lockProducts } from '../../repositories/catalog/locks.js';
import { findEditableProduct } from '../../repositories/catalog/stored-products.js';
import { asEdit, chooseSlug, editCatalog } from './editing.js';
import { planGallery, writeWithGallery } from './gallery.js';

const SUFFIX = ' (copy)';

function copyName(name: string): string {
  return name.slice(0, CATALOG_LIMITS.label - SUFFIX.length).replace(/[\ud800-\udbff]$/, '') + SUFFIX;
}

/**
 * Makes a draft, and gives its id. What identifies or counts the original's goods is not copied.
 * The two share their pictures' files.
 */
export function duplicateProduct(db: Database, id: number, actor: Actor): Promise<Result<number>> {
  return editCatalog(db, async (tx) => {
    await lockProducts(tx, [id]);
    const original = await findEditableProduct(tx, id);
    if (!original) return failure('product-deleted', 'The product has been deleted.');
    const name = copyName(original.name);
    const slug = await chooseSlug(tx, { table: 'products' }, { slug: '', name });
    if (!slug.ok) return failure('too-many-copies', 'It has too many copies. Rename or delete some first.');
    const gallery = await planGallery(
      tx,
      undefined,
      original.pictures.map((file) => ({ id: null, file, alt: file.alt, place: null, remove: false })),
    );
    if (!gallery.ok) return gallery;

    const pictureIds = new Map(
      original.pictures.map((picture, at) => [picture.id, gallery.value.pictures[at]?.id]),
    );

    const variants = new Map<number | null, VariantChange>();
    for (const variant of original.variants) {
      const fields = VARIANT_COLUMNS.merge(VARIANT_COLUMNS.initial, {
        ...variant,
        sku: '',
        barcode: '',
        stock: variant.stock === null ? null : 0,
        pictureId: pictureIds.get(variant.pictureId ?? 0),
      });
      variants.set(variant.id, { id: 0, isNew: true, fields });
    }
    const hidden = { published: false, featuredOnFront: false, featuredInDepartment: false };
    const change = changeOf(0, {
      isNew: true,
      fields: PRODUCT_COLUMNS.merge(PRODUCT_COLUMNS.initial, {
        ...original,
        ...hidden,
        name,
        slug: slug.value,
      }),
      variants: [...variants.values()],
      addedCategories: original.categoryIds.map((categoryId) => ({ id: categoryId })),
      addedAssociations: original.associations.map(({ variantId, valueId }) => ({
        variant: variants.get(variantId) ?? null,
        value: { id: valueId },
      })),
    });
    await asEdit(tx, { kind: 'save', title: `“${original.name}” duplicated`, actor }, (editId) =>
      writeWithGallery(tx, editId, change, gallery.value),
    );
    return success(change.id);
  });
}
