import type { Database, Db } from '../../db/database.js';
import { CATALOG_LIMITS } from '../../domain/catalog/limits.js';
import { placed } from '../../domain/catalog/positions.js';
import { changeOf, type ProductChange } from '../../domain/catalog/product-change.js';
import type { OptionValue } from '../../domain/catalog/variant-pictures.js';
import { type Actor, THE_SHOP } from '../../domain/events.js';
import type { Picture } from '../../domain/pictures.js';
import { failure, type Result, success } from '../../platform/result.js';
import { lockProducts, lockVariantsOf } from '../../repositories/catalog/locks.js';
import { updateVariants } from '../../repositories/catalog/product-writes.js';
import { insertRevisions } from '../../repositories/catalog/revisions.js';
import { assignIds, deleteRows, setOrder } from '../../repositories/catalog/rows.js';
import { findEditableProduct } from '../../repositories/catalog/stored-products.js';
import { describePictures, insertPictures } from '../../repositories/pictures.js';
import type { StoredPicture } from '../pictures.js';
import { asEdit } from './editing.js';
import { writeProducts } from './write-products.js';

export interface PictureEdit {
  /** Null for one that has just been uploaded. */
  id: number | null;
  file?: StoredPicture | null;
  alt: string;
  place: number | null;
  remove: boolean;
  /** Left out, the variants that show it stay as they are. Null takes it from them all. */
  givenTo?: OptionValue | null;
}

type GalleryPicture = Picture & Pick<PictureEdit, 'givenTo'> & { id: number };

/** A product's pictures as they should be. */
export interface Gallery {
  pictures: GalleryPicture[];
  added: GalleryPicture[];
  removedIds: number[];
  isChanged: boolean;
}

/**
 * Numbers the new pictures, and writes nothing. Edits of pictures that the product no longer has are ignored, and
 * pictures without an edit stay. `stored` is undefined for a new product, to which every picture is new.
 */
export async function planGallery(
  db: Db,
  stored: GalleryPicture[] | undefined,
  edits: PictureEdit[],
): Promise<Result<Gallery>> {
  const edited = edits.flatMap(({ id, file, ...edit }) => {
    const own = stored?.find((picture) => (id ? picture.id === id : picture.key === file?.key));
    if (own) return { ...own, ...edit };
    return file && (!id || !stored) ? { ...file, ...edit, id: 0 } : [];
  });
  const others = (stored ?? []).filter(({ id }) => !edited.some((picture) => picture.id === id));
  const all = [...edited, ...others.map((picture) => ({ ...picture, place: null, remove: false }))];
  const pictures = placed(all, ({ place }) => place).filter(({ remove }) => !remove);
  if (pictures.length > CATALOG_LIMITS.pictures)
    return failure(
      'gallery-full',
      `A product can have at most ${CATALOG_LIMITS.pictures} pictures.`,
      'pictures',
    );
  const added = pictures.filter(({ id }) => id === 0);
  await assignIds(db, 'pictures', added);
  const removedIds = all.filter(({ id, remove }) => id && remove).map(({ id }) => id);
  const differs = pictures.some(({ id, alt }, at) => stored?.[at]?.id !== id || stored[at]?.alt !== alt);
  return success({ pictures, added, removedIds, isChanged: differs || removedIds.length > 0 });
}

/** Variants point at pictures, and pictures at their product, so a new product's variants get theirs last. */
async function createWithPictures(
  tx: Db,
  editId: number,
  change: ProductChange,
  gallery: Gallery,
): Promise<void> {
  const pictureIds = change.variants.map(({ fields }) => fields.pictureId ?? null);
  for (const { fields } of change.variants) fields.pictureId = null;
  await writeProducts(tx, editId, [change]);
  await insertPictures(tx, change.id, gallery.added);
  await updateVariants(
    tx,
    change.variants.flatMap(({ id }, at) => (pictureIds[at] ? { id, pictureId: pictureIds[at] } : [])),
  );
}

export async function writeWithGallery(
  tx: Db,
  editId: number,
  change: ProductChange,
  gallery: Gallery,
): Promise<void> {
  if (!gallery.isChanged) return writeProducts(tx, editId, [change]);
  if (change.isNew) await createWithPictures(tx, editId, change, gallery);
  else {
    await insertPictures(tx, change.id, gallery.added);
    await writeProducts(tx, editId, [{ ...change, note: 'Changed the pictures' }]);
  }
  await describePictures(tx, gallery.pictures);
  await setOrder(
    tx,
    'pictures',
    gallery.pictures.map(({ id }) => id),
  );
  await deleteRows(tx, 'pictures', gallery.removedIds);
}

/** An editor that is open may offer a picture that goes, so this counts as an edit of the product. */
export function editGallery(
  db: Database,
  productId: number,
  edits: PictureEdit[],
  actor: Actor = THE_SHOP,
): Promise<void> {
  return db.transaction(async (tx) => {
    await lockProducts(tx, [productId]);
    await lockVariantsOf(tx, [productId]);
    const gallery = await planGallery(tx, (await findEditableProduct(tx, productId))?.pictures ?? [], edits);
    if (!gallery.ok) return;
    await asEdit(tx, { kind: 'pictures', title: 'Pictures changed', actor }, (editId) =>
      writeWithGallery(tx, editId, changeOf(productId, {}), gallery.value),
    );
  });
}

/** For the product's history. An editor that is open loses nothing by new pictures, so the version stays. */
export async function recordUpload(db: Database, productId: number, actor: Actor): Promise<void> {
  await db.transaction((tx) =>
    asEdit(tx, { kind: 'pictures', title: 'Pictures added', actor }, (editId) =>
      insertRevisions(tx, editId, [[productId, { note: 'Added pictures' }]]),
    ),
  );
}
