import sql from 'sql-template-tag';
import { beforeAll, describe, expect, it } from 'vitest';
import { addProduct, addProducts } from '../../support/products.js';
import { useShop } from '../../support/shop.js';

const shop = useShop();
const open = (path: string, referer?: string) =>
  shop.visitor().get(path, referer ? { Referer: referer } : {});
let id: number;
let variantIds: number[];

beforeAll(async () => {
  ({ id, variantIds } = await addProduct(shop, {
    name: 'Top hat <tall>',
    slug: 'top-hat',
    attributes: [{ name: 'Brand', values: ['Brim & Co'] }],
    optionNames: ['Size'],
    variants: [
      { options: ['S'], price: 5000, stock: 0 },
      { options: ['M'], price: 6000, stock: 2, sku: 'TOP-M' },
      { options: ['L'], price: 7000 },
    ],
  }));
});

describe('a product with variants', () => {
  it('opens on the cheapest that is in stock, with its price and stock', async () => {
    const { $, text } = await open('/products/top-hat');
    expect($('h1').text()).toBe('Top hat <tall>');
    expect($('.product-price').text()).toContain('$60.00');
    expect(text).toMatch(/Only 2 left.*Brand Brim & Co.*TOP-M/);
    expect($('.variant').text().replace(/\s+/g, ' ').trim()).toBe('S Sold out M $60.00 L $70.00');
  });

  it('opens on the one in its address', async () => {
    const { $ } = await open(`/products/top-hat?variant=${variantIds[0]}`);
    expect($('.stock').text()).toContain('Sold out');
  });

  it('has a placeholder for want of a picture', async () => {
    expect((await open('/products/top-hat')).$('.gallery .placeholder')).toHaveLength(1);
  });
});

describe('the way back', () => {
  it('leads to its card on the listing that the shopper came from', async () => {
    const listing = '/categories/hats/filter/size/m?page=2';
    const { $ } = await open('/products/top-hat', shop.url + listing);
    expect($('.way-back').attr('href')).toBe(`${listing}#product-${id}`);
  });

  it('never leads to another site', async () => {
    const page = await open(
      '/products/top-hat?from=//shop.example/products',
      'https://shop.example/products',
    );
    expect(page.$('.way-back')).toHaveLength(0);
  });
});

describe('the schema', () => {
  it.each([
    ['product_has_category', sql`DELETE FROM product_categories`],
    ['product_has_variant', sql`DELETE FROM variants`],
    ['published_product_has_prices', sql`UPDATE variants SET price = NULL`],
  ])('holds the rule %s', async (constraint, edit) => {
    await expect(shop.db.run(edit)).rejects.toMatchObject({ constraint });
  });
});

describe('a product with seven related ones', () => {
  const shown = async (slug: string) =>
    (await open(`/products/${slug}`))
      .$('#related .card-name')
      .toArray()
      .map((name) => name.firstChild?.data);

  it('shows five at a time, varying, and is shown by each of them', async () => {
    const names = ['Cane', 'Cape', 'Gloves', 'Spats', 'Monocle', 'Scarf', 'Wand'];
    const related = [{ slug: 'top-hat' }];
    await addProducts(
      shop,
      names.map((name) => ({ name, related })),
    );
    const views = await Promise.all(Array.from({ length: 20 }, () => shown('top-hat')));
    expect(new Set(views.map((view) => view.length))).toEqual(new Set([5]));
    expect(new Set(views.flat())).toEqual(new Set(names));
    expect(await shown('cane')).toEqual(['Top hat <tall>']);
  });
});
