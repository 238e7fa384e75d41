import sql from 'sql-template-tag';
import type { ProductRecord } from '../../src/domain/import/product-record.js';
import { slugify } from '../../src/platform/slug.js';
import { importRecords } from '../../src/services/import/import-records.js';
import type { TestShop } from './shop.js';

type Sketch = Partial<ProductRecord> & { name: string };

/** Published products that cost 10.00, are untracked and stand in Headwear › Hats, unless they say otherwise. */
export async function addProducts({ db, services }: Pick<TestShop, 'db' | 'services'>, sketches: Sketch[]) {
  const products = sketches.map((sketch) => ({
    slug: slugify(sketch.name),
    categories: [{ department: 'Headwear', names: ['Hats'] }],
    ...sketch,
    variants: (sketch.variants ?? [{}]).map((variant) => ({ price: 1000, ...variant })),
  }));
  await importRecords(db, { products }, { shop: services.settings.shop });
  return db.rows<{ id: number; slug: string; variantId: number; variantIds: number[] }>(sql`
    SELECT p.id, p.slug, variant_ids[1] AS variant_id, variant_ids
    FROM unnest(${products.map(({ slug }) => slug)}::text[]) WITH ORDINALITY wanted (slug, place)
    JOIN products p USING (slug),
    LATERAL (SELECT array_agg(id ORDER BY position, id) AS variant_ids FROM variants WHERE product_id = p.id) v
    ORDER BY place`);
}

export async function addProduct(shop: Pick<TestShop, 'db' | 'services'>, sketch: Sketch) {
  const [product] = await addProducts(shop, [sketch]);
  if (!product) throw new Error(`${sketch.name} was not written`);
  return product;
}
