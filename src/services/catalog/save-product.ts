import type { Database, Db } from '../../db/database.js';
import { PRODUCT_COLUMNS, type ProductFields } from '../../domain/catalog/columns.js';
import { CATALOG_LIMITS } from '../../domain/catalog/limits.js';
import type { CategoryPath, NamedAttribute } from '../../domain/catalog/names.js';
import { compareProduct, type WantedProduct } from '../../domain/catalog/product-change.js';
import type { StoredVariant } from '../../domain/catalog/stored-product.js';
import { Taxonomy } from '../../domain/catalog/taxonomy.js';
import { completePath } from '../../domain/catalog/typed-category.js';
import { editVariants, type VariantEdits, type VariantSet } from '../../domain/catalog/variant-edits.js';
import { givePictures, hasValue, inheritPictures } from '../../domain/catalog/variant-pictures.js';
import { type Actor, THE_SHOP } from '../../domain/events.js';
import { htmlToText, picturesIn, summarize } from '../../integrations/rich-text.js';
import { failure, type Result, success } from '../../platform/result.js';
import { lockProducts, lockVariantsOf } from '../../repositories/catalog/locks.js';
import { type EditableProduct, findEditableProduct } from '../../repositories/catalog/stored-products.js';
import { insertTaxonomy, loadTaxonomy } from '../../repositories/catalog/taxonomy.js';
import { textToStore } from '../content/rich-text.js';
import { requestCopies } from '../content/text-pictures.js';
import { asEdit, chooseSlug, editCatalog } from './editing.js';
import { type Gallery, type PictureEdit, planGallery, writeWithGallery } from './gallery.js';

export interface ProductEdit {
  /**
   * A field that is left out keeps its value.
   * An empty slug is made from the name, and an empty summary from the description.
   */
  details: Partial<Omit<ProductFields, 'descriptionText' | 'optionNames'>>;
  categoryIds: number[];
  /** Found by name, or created. */
  namedCategory: CategoryPath | null;
  attributes: NamedAttribute[];
  variants: VariantEdits;
  /** The options that they are given to are counted as in `variants.options`. */
  pictures?: PictureEdit[];
}

function textsOf(
  description: string,
  summary: string,
): Pick<ProductFields, 'description' | 'descriptionText' | 'summary'> {
  const descriptionText = htmlToText(description);
  return { description, descriptionText, summary: summary || summarize(descriptionText) };
}

function pictureVariants(
  { optionNames, variants }: VariantSet,
  { pictures }: Gallery,
  { options }: VariantEdits,
): Result<StoredVariant[]> {
  const gifts = pictures.flatMap(({ id: pictureId, givenTo }) => {
    if (givenTo === undefined) return [];
    return {
      pictureId,
      to: givenTo && { ...givenTo, at: optionNames.indexOf(options[givenTo.at]?.name ?? '') },
    };
  });
  const lost = gifts.find(({ to }) => to && !variants.some((variant) => hasValue(variant, to)))?.to;
  if (lost)
    return failure(
      'no-such-value',
      `No variant is “${lost.value}”. Choose again under its picture.`,
      'pictures',
    );
  // A picture that the form offered may have been deleted since.
  const ids = new Set<number | null>(pictures.map(({ id }) => id));
  const kept = variants.map((variant) =>
    ids.has(variant.pictureId) ? variant : { ...variant, pictureId: null },
  );
  return success(givePictures(inheritPictures(kept), gifts));
}

async function save(
  tx: Db,
  stored: EditableProduct | undefined,
  edit: ProductEdit,
  actor: Actor,
): Promise<Result<number>> {
  const rows = await loadTaxonomy(tx);
  const taxonomy = new Taxonomy(rows);
  const categories = rows.categories.filter(({ id }) => edit.categoryIds.includes(id));
  if (edit.namedCategory) {
    const path = completePath(rows, edit.namedCategory);
    if (!path.ok) return path;
    categories.push(taxonomy.category(path.value));
  }
  if (categories.length === 0)
    return failure('no-category', 'A product needs at least one category.', 'categories');
  if (categories.length > CATALOG_LIMITS.categories)
    return failure(
      'too-many-categories',
      `A product can be in at most ${CATALOG_LIMITS.categories} categories.`,
      'categories',
    );
  const fields = PRODUCT_COLUMNS.merge(stored ?? PRODUCT_COLUMNS.initial, edit.details);
  const slug = await chooseSlug(tx, { table: 'products', id: stored?.id }, fields);
  if (!slug.ok) return slug;
  const edited = editVariants(stored ?? { optionNames: [], variants: [] }, edit.variants, fields.published);
  if (!edited.ok) return edited;

  const gallery = await planGallery(tx, stored?.pictures, edit.pictures ?? []);
  if (!gallery.ok) return gallery;
  const variants = pictureVariants(edited.value, gallery.value, edit.variants);
  if (!variants.ok) return variants;

  const { optionNames } = edited.value;
  const description = await textToStore(tx, fields.description, stored?.description);
  await requestCopies(tx, picturesIn(description));
  const wanted: WantedProduct = {
    fields: { ...fields, ...textsOf(description, fields.summary), slug: slug.value, optionNames },
    variants: variants.value,
    categories,
    attributes: edit.attributes,
    otherAttributes: 'remove',
  };
  const change = compareProduct(stored, wanted, taxonomy);
  await insertTaxonomy(tx, taxonomy.takeCreated());
  const title = `“${fields.name}” ${stored ? 'saved' : 'created'}`;
  await asEdit(tx, { kind: 'save', title, actor }, (editId) =>
    writeWithGallery(tx, editId, change, gallery.value),
  );
  return success(change.id);
}

/** Gives the new product's id. */
export function createProduct(
  db: Database,
  edit: ProductEdit,
  actor: Actor = THE_SHOP,
): Promise<Result<number>> {
  return editCatalog(db, (tx) => save(tx, undefined, edit, actor));
}

/** `version` is the one that the product had when the edit began. */
export function updateProduct(
  db: Database,
  { id, version }: { id: number; version: number },
  edit: ProductEdit,
  actor: Actor = THE_SHOP,
): Promise<Result<number>> {
  return editCatalog(db, async (tx) => {
    await lockProducts(tx, [id]);
    await lockVariantsOf(tx, [id]);
    const stored = await findEditableProduct(tx, id);
    if (!stored) return failure('product-deleted', 'The product has been deleted.');
    if (stored.version !== version) return failure('edit-conflict', 'Somebody else has changed the product.');
    return save(tx, stored, edit, actor);
  });
}
