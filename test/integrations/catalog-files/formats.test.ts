import { describe, expect, it } from 'vitest';
import { readFile } from '../../support/imports.js';

describe('a Shopify export', () => {
  it('gathers a handle’s rows, wherever they are, into variants and pictures', async () => {
    const { format, products, unused } =
      await readFile(`URL handle,Title,Vendor,Type,Status,Option1 name,Option1 value,Price,Compare-at price,Inventory tracker,Inventory quantity,Product image URL,Barcode
fez,Fez &amp; tassel,Acme,Hats,active,Size,S,10,12,shopify,-2,https://pictures.example/1.jpg,123
cap,Cap,,,draft,Title,Default Title,5,,,7,,
fez,,,,,,M,11,,shopify,3,,
fez,,,,,,,,,,,https://pictures.example/2.jpg,`);
    expect([format, unused]).toEqual(['Shopify', []]);
    expect(products).toMatchObject([
      { slug: 'cap', published: false, optionNames: [], variants: [{ options: [], stock: null }] },
      {
        name: 'Fez & tassel',
        published: true,
        categories: [{ names: ['Hats'] }],
        attributes: [{ name: 'Brand', values: ['Acme'] }],
        optionNames: ['Size'],
        variants: [
          { options: ['S'], currentPrice: 1000, compareAt: 1200, stock: 0, barcode: '123' },
          { options: ['M'], stock: 3 },
        ],
        pictures: [{ url: 'https://pictures.example/1.jpg' }, { url: 'https://pictures.example/2.jpg' }],
      },
    ]);
  });

  it('sets aside a second product with the same handle', async () => {
    const { products, problems } = await readFile(
      'Handle,Title,Variant SKU,Variant Price\nfez,Fez,A,1\nfez,Cap,B,2',
    );
    expect(products).toMatchObject([{ name: 'Fez', variants: [{ sku: 'A' }] }]);
    expect(problems).toEqual(['3 Handle: The product on line 2 already has this handle.']);
  });
});

describe('a WooCommerce export', () => {
  const FILE = `ID,Type,SKU,Name,Published,Description,Date sale price ends,In stock?,Weight (lbs),Sale price,Regular price,Categories,Parent,Upsells,External URL,Attribute 1 name,Attribute 1 value(s),Attribute 2 name,Attribute 2 value(s)
3,variation,,Fez - M,1,,,0,,,21,,id:1,,,Size,M,,
1,variable,FEZ,Fez,1,Red\\nfelt,,1,2,,,"Hats, Hats > Felt\\, wool",,"id:4",,Size,"S, M",Material,Felt
2,variation,FEZ-S,Fez - S,1,,2999-01-01,1,1,15,20,,FEZ,,,Size,S,,
4,external,,Book,-1,,2001-01-01,1,,1,9,,,,https://books.example/1,,,,`;

  it('finds variations by their parent’s ID or SKU, above or below it', async () => {
    const { format, products } = await readFile(FILE);
    expect(format).toBe('WooCommerce');
    expect(products[0]).toMatchObject({
      description: 'Red\nfelt',
      categories: [{ names: ['Hats', 'Felt, wool'] }],
      attributes: [{ name: 'Material', values: ['Felt'] }],
      related: [{ key: 'id:4' }],
      optionNames: ['Size'],
      variants: [
        { options: ['M'], price: 2100, stock: 0, weight: 907 },
        { options: ['S'], price: 2000, salePrice: 1500, weight: 454 },
      ],
    });
  });

  it('keeps an external product’s link, and leaves out a sale that has ended', async () => {
    expect((await readFile(FILE)).products[1]).toMatchObject({
      published: false,
      externalUrl: 'https://books.example/1',
      variants: [{ price: 900, salePrice: null }],
    });
  });

  it('is read by column order in a language that is not known', async () => {
    const header = Array.from({ length: 39 }, (_, column) => `ช่อง${'ก'.repeat(column)}`);
    for (const [offset, unit] of ['kg', 'cm', 'cm', 'cm'].entries()) header[18 + offset] += ` (${unit})`;
    const row = header.map(() => '');
    Object.assign(row, {
      0: 7,
      1: 'simple',
      3: 'หมวก',
      4: 1,
      6: 'visible',
      14: 5,
      18: 2,
      25: 30,
      26: 'Hats',
    });
    const { products } = await readFile(`${header},ชื่อ 1,ค่า 1,เห็น 1,ทั่ว 1\n${row},สี,แดง,1,1`);
    expect(products).toMatchObject([
      {
        name: 'หมวก',
        categories: [{ names: ['Hats'] }],
        attributes: [{ name: 'สี', values: ['แดง'] }],
        variants: [{ price: 3000, stock: 5, weight: 2000 }],
      },
    ]);
  });
});

describe('an owner’s own columns', () => {
  it('are guessed from their names, and rows that differ by an option are one product', async () => {
    const { products, unused } = await readFile(
      'Item name,Colour,Wholesale price,Price EUR,Qty,Category,Sub category\nFez,Red,2,9,4,"Hats, caps",Felt\nFez,Blue,2,10,sold out,,',
    );
    expect(unused).toEqual(['Wholesale price']);
    expect(products).toMatchObject([
      {
        categories: [{ names: ['Hats, caps', 'Felt'] }],
        optionNames: ['Colour'],
        variants: [
          { currentPrice: 900, stock: 4 },
          { currentPrice: 1000, stock: 0 },
        ],
      },
    ]);
  });

  it('can be corrected', async () => {
    const columns: [string, string][] = [
      ['what', 'name'],
      ['how much', 'price'],
      ['Price', 'ignore'],
    ];
    const { products } = await readFile('What,How much,Price\nFez,9,1', { columns });
    expect(products).toMatchObject([{ name: 'Fez', variants: [{ currentPrice: 900 }] }]);
  });

  it('give no weight until its unit is known', async () => {
    const file = 'Name,Weight\nFez,2';
    const unknown = await readFile(file);
    expect([unknown.products[0]?.variants[0]?.weight, unknown.notes]).toEqual([
      undefined,
      [expect.stringContaining('without a unit')],
    ]);
    expect((await readFile(file, { weightUnit: 'kg' })).products[0]?.variants[0]?.weight).toBe(2000);
  });
});
