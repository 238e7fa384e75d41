import sql from 'sql-template-tag';
import { describe, expect, it } from 'vitest';
import { importText, variantsOf } from '../../support/imports.js';
import { listedSlugs } from '../../support/listing-page.js';
import { useShop, useShopPerTest } from '../../support/shop.js';
import { tableContents } from '../../support/table-contents.js';

const shop = useShop();
const HEADER =
  'Handle,Title,Body (HTML),Vendor,Type,Option1 Name,Option1 Value,Variant SKU,Variant Inventory Qty,Variant Price,Variant Compare At Price';

function hat(handle: string, skus = [`${handle}-s`, `${handle}-m`]) {
  return `${HEADER}\n${handle},Hat ${handle},<p>Warm felt.</p>,Acme,Hats,Size,S,${skus[0]},5,10,15\n${handle},,,,,,M,${skus[1]},6,40,`;
}

async function listed(path: string) {
  return listedSlugs(await shop.visitor().get(path));
}

describe('a first import', () => {
  const shop = useShopPerTest();
  const file = `${hat('fez')}\ncrown,Crown,,,,,,,,200,`;
  const listed = async (path: string) => listedSlugs(await shop.visitor().get(path));

  it('changes nothing as a dry run, and then does what that said', async () => {
    const before = await tableContents(shop.db);
    const preview = await importText(shop, file, { dryRun: true });
    expect(await tableContents(shop.db)).toEqual(before);
    expect(preview).toMatchObject({ created: 2, newVariants: 3, newCategories: 2 });
    expect(await importText(shop, file)).toEqual(preview);
  });

  it('can be searched, and filtered by brand, option and price ranges made to suit', async () => {
    await importText(shop, file);
    expect(await listed('/search?q=felt')).toEqual(['fez']);
    expect(await listed('/categories/hats/filter/brand/acme/filter/size/m')).toEqual(['fez']);
    expect(await listed('/products/filter/price/200-and-up')).toEqual(['crown']);
    expect(await listed('/categories/other')).toEqual(['crown']);
  });

  it('makes a draft of a product without a price', async () => {
    expect(await importText(shop, 'Handle,Title,Published,Variant Price\nwig,Wig,true,')).toMatchObject({
      newDrafts: 1,
    });
    expect(await variantsOf(shop, 'wig')).toMatchObject([{ price: null }]);
  });
});

describe('a file imported again', () => {
  it.each([
    ['Shopify', hat('again', ['same', 'same'])],
    [
      'WooCommerce',
      'ID,Type,SKU,Name,Regular price\n1,simple,,Wand,5\n2,simple,,Wand,6\n,simple,W,Staff,7\n,simple,W,Rod,8',
    ],
    ['own', 'Name,Brand,Price\nCloak,Élan,5\nCloak,ÉLAN,6\nCloak,Other,7'],
  ])('changes no row in %s format, with repeated names and SKUs', async (_, file) => {
    const { created } = await importText(shop, file);
    const before = await tableContents(shop.db);
    expect(await importText(shop, file)).toMatchObject({ created: 0, changed: 0, unchanged: created });
    expect(await tableContents(shop.db)).toEqual(before);
  });

  it('keeps each variant’s identity without SKUs, in another order, and adds new ones', async () => {
    await importText(shop, hat('blank', ['', '']));
    const [small, medium] = await variantsOf(shop, 'blank');
    await importText(shop, `${HEADER}\nblank,Renamed,,,,Size,L,,1,30,\nblank,,,,,,m,,1,20,`);
    expect(await variantsOf(shop, 'blank')).toMatchObject([
      small,
      { id: medium?.id, price: 2000 },
      { options: ['L'] },
    ]);
    expect((await shop.visitor().get('/products/blank')).$('h1').text()).toContain('Renamed');
  });

  it('follows a SKU through a renamed option value, and moves its filter', async () => {
    await importText(shop, hat('moved'));
    const [small] = await variantsOf(shop, 'moved');
    await importText(shop, hat('moved').replace(',S,', ',Tiny,'));
    expect(await variantsOf(shop, 'moved')).toMatchObject([{ id: small?.id, options: ['Tiny'] }, {}]);
    expect(await listed('/products/filter/size/tiny')).toEqual(['moved']);
    expect(await listed('/products/filter/size/s')).not.toContain('moved');
  });

  it('leaves alone the fields whose columns are absent', async () => {
    await importText(shop, hat('absent'));
    const before = await variantsOf(shop, 'absent');
    const { examples } = await importText(shop, 'Handle,Tags\nabsent,winter');
    expect(examples.changed).toMatchObject([{ name: 'Hat absent', changes: ['tags'] }]);
    expect(await variantsOf(shop, 'absent')).toEqual(before);
  });

  it('finds a product whose slug the owner has changed', async () => {
    await importText(shop, hat('former'));
    await shop.db.run(sql`UPDATE products SET slug = 'present' WHERE slug = 'former'`);
    expect(await importText(shop, hat('former'))).toMatchObject({ created: 0, unchanged: 1 });
  });

  it('does not take another shop’s ID for the same product', async () => {
    await importText(shop, 'ID,Type,Name,Regular price\n90,simple,Silk gloves,5');
    expect(await importText(shop, 'ID,Type,Name,Regular price\n90,simple,Silk gloves XL,5')).toMatchObject({
      changed: 1,
    });
    expect(await importText(shop, 'ID,Type,Name,Regular price\n90,simple,Cactus,5')).toMatchObject({
      created: 1,
    });
  });
});

describe('a list of SKUs with stock and prices', () => {
  it('updates just those, and sets aside SKUs that are unknown or not unique', async () => {
    await importText(shop, hat('list'));
    await importText(shop, hat('twin', ['twin', 'twin']));
    const report = await importText(shop, 'SKU,Stock,Price\nlist-s,0,12\nLIST-M,9,\nnone,1,1\ntwin,1,1');
    expect(await variantsOf(shop, 'list')).toMatchObject([
      { stock: 0, price: 1500, salePrice: 1200 },
      { stock: 9, price: 4000 },
    ]);
    expect(report).toMatchObject({
      changed: 1,
      problems: [
        { line: 4, column: 'SKU', reason: expect.stringContaining('No product') },
        { line: 5, column: 'SKU', reason: expect.stringContaining('2 variants') },
      ],
    });
  });
});

describe('rows that are set aside', () => {
  it('hold back their whole product, and import once corrected', async () => {
    const report = await importText(shop, hat('broken').replace(',40,', ',=ask,'));
    expect(report).toMatchObject({ created: 0, problems: [{ line: 3, column: 'Variant Price', rows: 2 }] });
    expect(report.setAsideFile).toContain(",'=ask,");
    const again = await importText(shop, report.setAsideFile.replace("'=ask", '40'));
    expect(again).toMatchObject({ created: 1, newVariants: 2, unusedColumns: [] });
  });

  it('do not overwrite a namesake when imported by themselves', async () => {
    const { setAsideFile } = await importText(shop, 'Name,Price\nMask,5\nMask,ask');
    expect(await importText(shop, setAsideFile.replace(',ask,', ',6,'))).toMatchObject({ created: 1 });
    expect(await variantsOf(shop, 'mask')).toMatchObject([{ price: 500 }]);
  });

  it('include a variation whose parent is nowhere', async () => {
    const { problems } = await importText(
      shop,
      'Type,SKU,Name,Regular price,Parent\nvariation,,Lost,5,id:404',
    );
    expect(problems).toMatchObject([
      { line: 2, column: 'Parent', reason: expect.stringContaining('id:404') },
    ]);
  });
});

describe('two imports at once', () => {
  it('make each product and category once', async () => {
    const file = hat('race').replace('Hats', 'Racing');
    const reports = await Promise.all([importText(shop, file), importText(shop, file)]);
    expect(reports.map(({ created }) => created).sort()).toEqual([0, 1]);
    expect(await listed('/categories/racing')).toEqual(['race']);
  });

  it('make each product once when batches are large enough for two connections', async () => {
    const rows = Array.from({ length: 1200 }, (_, number) => `Pin ${number},Pins,1.00`);
    const file = ['Name,Category,Price', ...rows].join('\n');
    await Promise.all([importText(shop, file), importText(shop, file)]);
    const { $ } = await shop.visitor().get('/categories/pins');
    expect($('[data-total]').attr('data-total')).toBe('1200');
  });
});
