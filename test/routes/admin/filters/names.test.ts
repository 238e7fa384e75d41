import sql from 'sql-template-tag';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { changeCurrency } from '../../../../src/services/settings/currency.js';
import { type Admin, signedInAdmin } from '../../../support/admin.js';
import { addVaried, type FilterScreens, filterScreens } from '../../../support/filters.js';
import { importText, variantsOf } from '../../../support/imports.js';
import { addProduct, addProducts } from '../../../support/products.js';
import { useShop } from '../../../support/shop.js';

const shop = useShop();
let admin: Admin;
let filters: FilterScreens;

beforeAll(async () => {
  admin = await signedInAdmin(shop);
  filters = filterScreens(shop, admin);
});

describe('names that are one name, differently written', () => {
  it('give one filter and one value', async () => {
    await addVaried(shop, 'Cap', 'Frame colour', 'Dark-Grey');
    await addVaried(shop, 'Fez', 'FRAME COLOR', 'dark gray');
    await addProduct(shop, { name: 'Tam', attributes: [{ name: 'Frame-color', values: ['Darkgrey'] }] });
    expect(await filters.listed('frame-colour/dark-grey')).toEqual(['cap', 'fez', 'tam']);
    expect((await shop.visitor().get('/products/filter/frame-color/darkgray')).path).toBe(
      '/products/filter/frame-colour/dark-grey',
    );
  });

  it('cost a product none of its variants', async () => {
    await addVaried(shop, 'Boater', 'Fit', 'X-Large', 'X Large', 'XLarge');
    await addVaried(shop, 'Boater', 'Fit', 'X-Large', 'X Large', 'XLarge');
    expect((await variantsOf(shop, 'boater')).flatMap(({ options }) => options)).toEqual([
      'X-Large',
      'X Large',
      'XLarge',
    ]);
    expect(await filters.valuesOf('Fit')).toEqual(['X-Large']);
  });

  it('are refused in the admin, which names the twin', async () => {
    await addVaried(shop, 'Toque', 'Fibre', 'Lamb’s wool');
    expect((await filters.addValue('Fibre', { name: 'Lambs-wool' })).text).toContain(
      'of that name: “Lamb’s wool”',
    );
    expect((await filters.submit('/admin/attributes/new', { name: 'Fiber' })).text).toContain(
      'this name: “Fibre”',
    );
  });

  it('do not make a second product of a row whose brand is spelt otherwise', async () => {
    await importText(shop, 'Name,Price,Brand\nDeerstalker,10,Lock & Co.\n');
    const report = await importText(shop, 'Name,Price,Brand\nDeerstalker,12,Lock and Co\n');
    expect(report).toMatchObject({ created: 0, changed: 1 });
  });
});

describe('punctuation that carries meaning', () => {
  it('keeps values apart, each at its own address', async () => {
    const slugs = {
      '1.5': '1-5',
      15: '15',
      '1/2': '1-2',
      12: '12',
      'A+': 'a-plus',
      'A-': 'a-minus',
      A: 'a',
      'C++': 'c-plus-plus',
      'C#': 'c-sharp',
      "5'": '5',
      '5"': '5-2',
      '10-12': '10-12',
      1012: '1012',
    };
    await addProducts(
      shop,
      Object.keys(slugs).map((value, at) => ({
        name: `Sample ${at}`,
        attributes: [{ name: 'Grade', values: [value] }],
      })),
    );
    for (const [at, slug] of Object.values(slugs).entries())
      expect(await filters.listed(`grade/${slug}`), slug).toEqual([`sample-${at}`]);
  });
});

describe('a renamed filter and value', () => {
  it.each([
    ['new', 'Band', ''],
    ['their old', 'Brim', undefined],
  ])('with %s addresses take a variant that has the old names', async (_, name, slug) => {
    await addVaried(shop, `${name} one`, name, 'Sky blue');
    const address = slug === undefined ? {} : { slug };
    await filters.editValue(name, 'Sky blue', { name: 'Azure', ...address });
    await filters.editType(name, { name: `${name} tint`, ...address });
    await addVaried(shop, `${name} two`, name, 'SKY-BLUE');
    const lower = name.toLowerCase();
    expect(await filters.listed(`${lower}/sky-blue`)).toEqual([`${lower}-one`, `${lower}-two`]);
    expect(await filters.valuesOf(`${name} tint`)).toEqual(['Azure']);
  });

  it('take it too when the first release renamed them, and kept only a slug', async () => {
    await addVaried(shop, 'Kepi', 'Lining', 'Red', 'Sea green');
    await filters.editValue('Lining', 'Red', { name: 'Scarlet' });
    await filters.editValue('Lining', 'Sea green', { name: 'Teal', slug: '' });
    await shop.db.run(sql`DELETE FROM former_attribute_values WHERE name = 'Red'`);
    await shop.db.run(sql`UPDATE former_attribute_values SET name = NULL WHERE name = 'Sea green'`);
    await addVaried(shop, 'Shako', 'Lining', 'Red', 'Sea Green');
    expect(await filters.valuesOf('Lining')).toEqual(['Scarlet', 'Teal']);
  });

  it('keep their old addresses from whatever the owner adds', async () => {
    await addVaried(shop, 'Mitre', 'Trim', 'Gold');
    await filters.editValue('Trim', 'Gold', { name: 'Gilt', slug: '' });
    expect((await filters.addValue('Trim', { name: 'Brass', slug: 'gold' })).text).toContain(
      'Old links use this address',
    );
    await filters.addValue('Trim', { name: 'Gold' });
    await filters.editType('Trim', { name: 'Edging', slug: '' });
    await filters.submit('/admin/attributes/new', { name: 'Trim' });
    expect(await filters.listed('trim/gold')).toEqual(['mitre']);
    expect(await filters.listed('edging/gold-2')).toEqual([]);
  });
});

describe('the address of a deleted value', () => {
  it('goes to that value when it is made again, and to no other', async () => {
    await addVaried(shop, 'Busby', 'Gauge', '2.5');
    await filters.deleteValue('Gauge', '2.5');
    await addVaried(shop, 'Coif', 'Gauge', '2/5');
    expect(await filters.listed('gauge/2-5')).toBe('dropped');
    await addVaried(shop, 'Snood', 'Gauge', '2,5');
    expect(await filters.listed('gauge/2-5')).toEqual(['snood']);
  });

  it('is not read as the id of another, nor is a number among its sizes', async () => {
    await addVaried(shop, 'Helmet', 'Head', 'Huge');
    const id = Number((await filters.valuePath('Head', 'Huge')).split('/').at(-1));
    await addVaried(shop, 'Hood', 'Head', String(id));
    await filters.deleteValue('Head', String(id));
    expect(await filters.listed(`head/${id}`)).toBe('dropped');

    await addVaried(shop, 'Clog', 'Foot', 'Wide');
    const wide = Number((await filters.valuePath('Foot', 'Wide')).split('/').at(-1));
    expect(await filters.listed(`foot/${wide}`)).toEqual(['clog']);
    await addVaried(shop, 'Mule', 'Foot', String(wide - 1), String(wide + 1));
    expect(await filters.listed(`foot/${wide}`)).toBe('dropped');
  });
});

describe('a link to a price range', () => {
  const endOf = async (filter: string) =>
    (await shop.visitor().get(`/products/filter/${filter}`)).path.replace('/products/filter/', '');

  it('keeps its bounds when the range is changed or deleted', async () => {
    await addProducts(shop, [
      { name: 'Crown', variants: [{ price: 55_000 }] },
      { name: 'Tiara', variants: [{ price: 60_000 }] },
    ]);
    await filters.addValue('Price', { lowerBound: '500.50', upperBound: '600' });
    await filters.editValue('Price', '$500.50 – $600', { upperBound: '700' });
    expect(await endOf('price/500-50-600')).toBe('price/500.50..599.99');
    expect(await filters.listed('price/500-50-600')).toEqual(['crown']);
    await filters.deleteValue('Price', '$500.50 – $700');
    expect(await filters.listed('price/500-50-700')).toEqual(['crown', 'tiara']);
  });

  it('keeps its amounts when the currency has other decimals', async () => {
    await filters.addValue('Price', { lowerBound: '2000', upperBound: '3000', slug: 'luxury' });
    await filters.deleteValue('Price', '$2,000 – $3,000');
    await changeCurrency(shop.db, 'KWD');
    onTestFinished(() => changeCurrency(shop.db, 'USD'));
    expect(await endOf('price/luxury')).toBe('price/2000..2999.999');
  });

  it('follows a range whose address is a word', async () => {
    await filters.addValue('Price', { lowerBound: '900', name: 'Dear', slug: 'dear' });
    await filters.editValue('Price', 'Dear', { lowerBound: '800' });
    expect(await endOf('price/dear')).toBe('price/dear');
  });

  it('is read from its slug when the first release deleted the range', async () => {
    expect([await endOf('price/under-7'), await endOf('weight/500g-2kg')]).toEqual([
      'price/..6.99',
      'weight/500..1999',
    ]);
    expect(await filters.listed('price/9-3')).toBe('dropped');
  });
});
