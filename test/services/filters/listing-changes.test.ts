import sql, { type Sql } from 'sql-template-tag';
import { describe, expect, it, vi } from 'vitest';
import { FacetIndex } from '../../../src/domain/filters/facet-index.js';
import { followListings } from '../../../src/services/filters/facet-sync.js';
import { addProduct, addProducts } from '../../support/products.js';
import { useShop } from '../../support/shop.js';

const shop = useShop();
const OPTIONS = ['Red', 'Blue', 'Green'].flatMap((colour) => ['S', 'M', 'L'].map((size) => [colour, size]));

describe('an edit', () => {
  async function productsReadAfter(edit: Sql) {
    await shop.visitor().get('/products');
    await shop.db.run(edit);
    const set = vi.spyOn(FacetIndex.prototype, 'set');
    await shop.visitor().get('/products');
    const count = set.mock.calls.length;
    set.mockRestore();
    return count;
  }

  it('makes a process read only the products that it concerns', async () => {
    await addProducts(
      shop,
      Array.from({ length: 20 }, (_, at) => ({
        name: `Cap ${at}`,
        variants: [{ price: 100 * at, stock: 5 }],
      })),
    );
    expect(await productsReadAfter(sql`UPDATE variants SET stock = 0 WHERE price = 300`)).toBe(1);
    expect(await productsReadAfter(sql`UPDATE variants SET stock = 4 WHERE price = 400`)).toBe(0);
    const newRange = sql`
      INSERT INTO attribute_values (type_id, slug, name, lower_bound, upper_bound)
      SELECT id, 'narrow', 'Narrow', 500, 800 FROM attribute_types WHERE field = 'price'`;
    expect(await productsReadAfter(newRange)).toBe(3);
  });
});

describe('a first read that fails half-way', () => {
  it('leaves behind no product that is withdrawn before the next', async () => {
    const { db, revisions } = shop.services;
    await addProducts(shop, [{ name: 'Read' }, { name: 'Unread' }]);
    const { current: currentIndex } = await followListings(shop.services);
    const { set } = FacetIndex.prototype;
    const failing = vi.spyOn(FacetIndex.prototype, 'set').mockImplementation(function (
      this: FacetIndex,
      facts,
    ) {
      set.call(this, facts);
      throw new Error('cut short');
    });
    await expect(currentIndex()).rejects.toThrow('cut short');
    failing.mockRestore();

    await db.run(sql`UPDATE products SET published = false`);
    await revisions.refresh();
    expect((await currentIndex()).size).toBe(0);
  });
});

describe('edits that overlap in time', () => {
  const everything = {
    scope: { kind: 'everything' },
    selection: [],
    sort: 'newest',
    page: 1,
    pageSize: 1,
  } as const;
  async function total() {
    await shop.services.revisions.refresh();
    return (await shop.services.listings.list(everything)).paging.total;
  }

  it('are all seen, even when the one that began first commits last', async () => {
    const slow = await addProduct(shop, { name: 'Slow', published: false });
    const before = await total();
    await shop.db.transaction(async (tx) => {
      await tx.run(sql`UPDATE products SET published = true WHERE id = ${slow.id}`);
      await addProduct(shop, { name: 'Quick' });
      expect(await total()).toBe(before + 1);
    });
    expect(await total()).toBe(before + 2);
  });

  it('to different variants of one product both reach its listing', async () => {
    const variants = OPTIONS.map((options) => ({ options, stock: 1 }));
    const { variantIds } = await addProduct(shop, {
      name: 'Last units',
      optionNames: ['Colour', 'Size'],
      variants,
    });
    await Promise.all(
      variantIds.map((id) => shop.db.run(sql`UPDATE variants SET stock = 0 WHERE id = ${id}`)),
    );
    await shop.services.revisions.refresh();
    expect((await shop.services.listings.list(everything)).cards).toMatchObject([
      { name: 'Last units', inStock: false },
    ]);
  });
});

describe('a product in 1,500 categories', () => {
  it('is listed in each of them', async () => {
    const { id } = await addProduct(shop, { name: 'Everywhere' });
    const links = await shop.db.rows<{ categoryId: number }>(sql`
      WITH added AS (
        INSERT INTO categories (department_id, slug, name)
        SELECT (SELECT min(id) FROM departments), 'shelf-' || n, 'Shelf' FROM generate_series(1, 1500) n
        RETURNING id
      )
      INSERT INTO product_categories SELECT ${id}, id FROM added RETURNING category_id`);
    await shop.db.run(sql`DELETE FROM products WHERE id <> ${id}`);
    await shop.services.revisions.refresh();
    for (const some of [links.slice(-1), links.slice(0, 2)]) {
      const scope = { kind: 'categories', categoryIds: some.map(({ categoryId }) => categoryId) } as const;
      const query = { scope, selection: [], sort: 'name', page: 1, pageSize: 24 } as const;
      expect((await shop.services.listings.list(query)).cards).toMatchObject([{ id }]);
    }
  });
});
