import sql from 'sql-template-tag';
import { addProductPicture } from '../../src/services/pictures.js';
import { plainPicture } from './pictures.js';
import { addProduct } from './products.js';
import type { TestShop } from './shop.js';

const VARIANTS = {
  blackL: { options: ['Black', 'L'], price: 2200 },
  blackS: { options: ['Black', 'S'], price: 2000 },
  blackM: { options: ['Black', 'M'], price: 2100 },
  redL: { options: ['Red', 'L'], price: 3200, stock: 2 },
  redS: { options: ['Red', 'S'], price: 3000, stock: 0 },
};

/** A shirt with a picture for each colour. Red S is sold out, and there is no Red M. Each SKU is its key here. */
export async function addShirt(shop: TestShop, name = 'Shirt') {
  const { id, slug, variantIds } = await addProduct(shop, {
    name,
    attributes: [{ name: 'Brand', values: ['Loom'] }],
    optionNames: ['Colour', 'Size'],
    variants: Object.entries(VARIANTS).map(([sku, variant]) => ({ ...variant, sku })),
  });
  for (const colour of ['Black', 'Red']) {
    await addProductPicture(shop.services, id, await plainPicture(80, 60, colour).png().toBuffer(), colour);
  }
  await shop.db.run(sql`
    UPDATE variants v SET picture_id = p.id
    FROM pictures p WHERE v.product_id = ${id} AND p.product_id = ${id} AND p.alt = v.options[1]`);
  const ids = Object.fromEntries(Object.keys(VARIANTS).map((key, at) => [key, variantIds[at]]));
  return { id, path: `/products/${slug}`, ...(ids as Record<keyof typeof VARIANTS, number>) };
}

export type Shirt = Awaited<ReturnType<typeof addShirt>>;
