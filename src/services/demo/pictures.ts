import type { Db } from '../../db/database.js';
import type { ProductChange } from '../../domain/catalog/product-change.js';
import { pictureFile, pictureWidths } from '../../domain/pictures.js';
import { type DemoProduct, readDemoDepartments, readDemoPicture } from '../../integrations/demo-files.js';
import { appendPicture, releasePicture } from '../../repositories/pictures.js';
import { showPictureOnVariants } from '../catalog/write-products.js';
import type { PictureServices } from '../pictures.js';

const SIZE = 960;
const COPIES_AT_ONCE = 8;

const keyOf = (name: string): string => `demo-${name}`;

/** The files ship in every size, so that the first start encodes nothing. Copying them twice does no harm. */
export async function copyDemoPictures({ db, pictures }: PictureServices): Promise<void> {
  const products = (await readDemoDepartments()).flatMap((department) => department.products);
  const keys = products.flatMap((product) => Object.values(product.pictures).map(keyOf));
  // Should the demo not be installed after all, the files are cleared away like any others.
  await releasePicture(db, ...keys);
  const waiting = keys.flatMap((key) => pictureWidths(SIZE).map((width) => pictureFile(key, width)));
  async function copyWaiting(): Promise<void> {
    for (let file = waiting.pop(); file; file = waiting.pop())
      await pictures.put(file, await readDemoPicture(file));
  }
  await Promise.all(Array.from({ length: COPIES_AT_ONCE }, copyWaiting));
}

export async function attachDemoPictures(
  tx: Db,
  created: ProductChange,
  product: DemoProduct,
): Promise<void> {
  const colours = Object.entries(product.pictures);
  for (const [colour, name] of colours) {
    const alt = colours.length > 1 ? `${product.name} in ${colour.toLowerCase()}` : product.name;
    const id = await appendPicture(tx, created.id, { key: keyOf(name), width: SIZE, height: SIZE, alt });
    const inColour = created.variants.filter(({ fields }) => fields.options?.includes(colour));
    await showPictureOnVariants(
      tx,
      id,
      inColour.map((variant) => variant.id),
    );
  }
}
