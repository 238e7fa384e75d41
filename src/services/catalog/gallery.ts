import type { Database } from '../../db/database.js';
import { placed } from '../../domain/catalog/positions.js';
import { markEdited } from '../../repositories/catalog/bulk.js';
import {
  describePictures,
  findEditableProduct,
  lockProducts,
  lockVariantsOf,
} from '../../repositories/catalog/products.js';
import { deleteRows, setOrder } from '../../repositories/catalog/rows.js';

export interface PictureEdit {
  id: number;
  alt: string;
  place: number | null;
  remove: boolean;
}

/** Edits of pictures that the product no longer has are ignored, and pictures without an edit stay. */
export function editGallery(db: Database, productId: number, edits: PictureEdit[]): Promise<void> {
  return db.transaction(async (tx) => {
    await lockProducts(tx, [productId]);
    await lockVariantsOf(tx, [productId]);
    const stored = (await findEditableProduct(tx, productId))?.pictures ?? [];
    const pictures = stored.map(
      ({ id, alt }) => edits.find((edit) => edit.id === id) ?? { id, alt, place: null, remove: false },
    );
    await markEdited(tx, [productId]);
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
