import sql from 'sql-template-tag';
import { describe, expect, it } from 'vitest';
import { PRODUCT_COLUMNS, VARIANT_COLUMNS } from '../../src/domain/catalog/columns.js';
import { changeOf } from '../../src/domain/catalog/product-change.js';
import { findEditableProduct } from '../../src/repositories/catalog/stored-products.js';
import { actOnProducts } from '../../src/services/catalog/edits/act-on-products.js';
import { type ProductEdit, updateProduct } from '../../src/services/catalog/save-product.js';
import { writeProducts } from '../../src/services/catalog/write-products.js';
import { addProduct } from '../support/products.js';
import { useShop } from '../support/shop.js';

const shop = useShop();

async function load(id: number) {
  const product = await findEditableProduct(shop.db, id);
  if (!product) throw new Error(`There is no product ${id}`);
  return product;
}

describe('the column lists', () => {
  it.each([
    ['products', PRODUCT_COLUMNS.columns, ['id', 'version', 'created_at', 'updated_at']],
    ['variants', VARIANT_COLUMNS.columns, ['id', 'product_id', 'lowest_prior_price']],
  ])('name every column of %s that an edit can set', async (table, columns, bookkeeping) => {
    const stored = await shop.db.rows<{ name: string }>(sql`
      SELECT column_name::text AS name FROM information_schema.columns
      WHERE table_schema = current_schema() AND table_name = ${table} AND is_generated = 'NEVER'`);
    const listed = [...columns.map(({ sqlName }) => sqlName), ...bookkeeping];
    expect(stored.map(({ name }) => name).sort()).toEqual(listed.sort());
  });
});

describe('changes to different fields, written together', () => {
  it('set and clear the fields that each names, and leave the rest', async () => {
    const cap = await addProduct(shop, { name: 'Cap', variants: [{ weight: 80, stock: 5 }] });
    const fez = await addProduct(shop, { name: 'Fez', variants: [{ weight: 90, stock: 6 }] });
    await shop.db.transaction((tx) =>
      writeProducts(tx, null, [
        changeOf(cap.id, { variants: [{ id: cap.variantId, isNew: false, fields: { stock: null } }] }),
        changeOf(fez.id, {
          fields: { tags: ['red'] },
          variants: [{ id: fez.variantId, isNew: false, fields: { weight: 95 } }],
        }),
      ]),
    );
    expect([await load(cap.id), await load(fez.id)]).toMatchObject([
      { name: 'Cap', tags: [], version: 2, variants: [{ price: 1000, weight: 80, stock: null }] },
      { name: 'Fez', tags: ['red'], version: 2, variants: [{ price: 1000, weight: 95, stock: 6 }] },
    ]);
  });
});

describe('an edit that names only some fields', () => {
  async function rename(name: string) {
    const { id, variantId } = await addProduct(shop, {
      name,
      tags: ['wool'],
      variants: [{ sku: name, stock: 3 }],
    });
    const { categoryIds, version } = await load(id);
    const row = { id: variantId, prefix: '', shownStock: null, place: null, remove: false, price: 1200 };
    const edit: ProductEdit = {
      details: { name: `New ${name}` },
      categoryIds,
      namedCategory: null,
      attributes: [],
      variants: { options: [], rows: [row], every: { price: null, weight: null, stock: null } },
    };
    return { id, save: () => updateProduct(shop.db, { id, version }, edit) };
  }

  it('keeps the others', async () => {
    const { id, save } = await rename('Beret');
    expect(await save()).toEqual({ ok: true, value: id });
    expect(await load(id)).toMatchObject({
      name: 'New Beret',
      slug: 'beret',
      tags: ['wool'],
      variants: [{ sku: 'Beret', price: 1200, stock: 3 }],
    });
  });

  it('fails with a code once the product has changed, and with another once it is gone', async () => {
    const { id, save } = await rename('Boater');
    await actOnProducts(shop.db, 'unpublish', [id]);
    expect(await save()).toMatchObject({ ok: false, code: 'edit-conflict' });
    await actOnProducts(shop.db, 'delete', [id]);
    expect(await save()).toMatchObject({ ok: false, code: 'product-deleted' });
  });
});
