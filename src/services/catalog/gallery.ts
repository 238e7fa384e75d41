import type { Database } from '../../db/database.js';
import { placed } from '../../domain/catalog/positions.js';
import { changeOf } from '../../domain/catalog/product-change.js';
import { type Actor, THE_SHOP } from '../../domain/events.js';
import { lockProducts, lockVariantsOf } from '../../repositories/catalog/locks.js';
import { deleteRows, setOrder } from '../../repositories/catalog/rows.js';
import { findEditableProduct } from '../../repositories/catalog/stored-products.js';
import { describePictures } from '../../repositories/pictures.js';
import { asEdit } from './editing.js';
import { writeProducts } from './write-products.js';

export interface PictureEdit {
  id: number;
  alt: string;
  place: number | null;
  remove: boolean;
}

/** Edits of pictures that the product no longer has are ignored, and pictures without an edit stay. */
export function editGallery(
  db: Database,
  productId: number,
  edits: PictureEdit[],
  actor: Actor = THE_SHOP,
): Promise<void> {
  return db.transaction(async (tx) => {
    await lockProducts(tx, [productId]);
    await lockVariantsOf(tx, [productId]);
    const stored = (await findEditableProduct(tx, productId))?.pictures ?? [];
    const pictures = stored.map(
      ({ id, alt }) => edits.find((edit) => edit.id === id) ?? { id, alt, place: null, remove: false },
    );
    // An editor that is open may offer a picture that goes, so this counts as an edit of the product.
    await asEdit(tx, { kind: 'pictures', title: 'Pictures changed', actor }, (editId) =>
      writeProducts(tx, editId, [changeOf(productId, { note: 'Changed the pictures' })]),
    );
    await describePictures(tx, pictures);
    await setOrder(
      tx,
      'pictures',
      placed(pictures, ({ place }) => place).map(({ id }) => id),
    );
    await deleteRows(
      tx,
      'pictures',
      pictures.filter(({ remove }) => remove).map(({ id }) => id),
    );
  });
}
