import sql from 'sql-template-tag';
import { describe, expect, it } from 'vitest';
import { exportText, importText, readFile, workbookOf } from '../../support/imports.js';
import { addProduct } from '../../support/products.js';
import { useShopPerTest } from '../../support/shop.js';

const UPC = '036000291452';
const EAN = '4006381333931';

describe('a file with barcodes', () => {
  it.each([
    ['Shopify', `Handle,Title,Variant Price,Variant Barcode\nfez,Fez,5,'${EAN}`],
    ['WooCommerce', `ID,Type,SKU,"GTIN, UPC, EAN, or ISBN",Name,Regular price\n7,simple,F,${EAN},Fez,5`],
    ['an owner', `Name;EAN;Price\nFez;${EAN};5`],
    [
      'a workbook',
      workbookOf([
        ['Name', 'Barcode', 'Price'],
        ['Fez', Number(EAN), 5],
      ]),
    ],
  ])('is read as %s writes it', async (_, file) => {
    expect(await readFile(file)).toMatchObject({ unused: [], products: [{ variants: [{ barcode: EAN }] }] });
  });
});

describe('a stored barcode', () => {
  const shop = useShopPerTest();
  const addFez = () => addProduct(shop, { name: 'Fez', variants: [{ sku: 'FEZ', barcode: UPC }] });
  const stored = async () =>
    (await shop.db.one<{ barcode: string }>(sql`SELECT barcode FROM variants`)).barcode;

  it('is exported as text, and comes back', async () => {
    await addFez();
    const exported = await exportText(shop);
    expect(exported).toContain(`,'${UPC},`);
    await importText(shop, `SKU,Barcode\nFEZ,${EAN}`);
    expect(await stored()).toBe(EAN);
    await importText(shop, exported);
    expect(await stored()).toBe(UPC);
  });

  it('outlasts a file without the column, and a spreadsheet that took it for a number', async () => {
    await addFez();
    await importText(shop, 'Handle,Title,Variant SKU,Variant Price\nfez,Fez,FEZ,7');
    await importText(shop, `SKU,Barcode\nFEZ,${Number(UPC)}`);
    const report = await importText(shop, 'SKU,Barcode\nFEZ,3.60003E+10');
    expect(JSON.stringify(report.notes)).toContain('shortened some barcodes');
    expect(await stored()).toBe(UPC);
  });
});
