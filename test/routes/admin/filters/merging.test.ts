import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { type Admin, signedInAdmin } from '../../../support/admin.js';
import { addUnjoined, addVaried, type FilterScreens, filterScreens } from '../../../support/filters.js';
import { exportText, importText } from '../../../support/imports.js';
import { facetCounts } from '../../../support/listing-page.js';
import { addProduct } from '../../../support/products.js';
import { startShop, useShop } from '../../../support/shop.js';

const shop = useShop();
let admin: Admin;
let filters: FilterScreens;

beforeAll(async () => {
  admin = await signedInAdmin(shop);
  filters = filterScreens(shop, admin);
});

const offered = async (prefix: string) =>
  Object.fromEntries(
    Object.entries(facetCounts(await shop.visitor().get('/products'))).filter(([key]) =>
      key.startsWith(prefix),
    ),
  );

describe('a shop that has twins', () => {
  it('is offered the merge, after which every old link finds all the products', async () => {
    await addUnjoined(shop, 'Cap', 'Color', 'Gray');
    await addUnjoined(shop, 'Fez', 'Colour', 'Grey');
    await addUnjoined(shop, 'Tam', 'Colour', 'Off-White');
    await addUnjoined(shop, 'Kepi', 'Colour', 'Off White', 'off-white-2');
    await addUnjoined(shop, 'Toque', 'Colour', 'Off White');
    expect(await importText(shop, await exportText(shop))).toMatchObject({ created: 0, changed: 0 });

    const done = await filters.submit(
      String((await admin.get('/admin/attributes')).$('#twins a').attr('href')),
    );
    expect(done.text).toContain('Merged 1 filter and 1 value');
    expect(done.$('#twins')).toHaveLength(0);
    expect(await offered('colo')).toEqual({ 'colour/grey': 2, 'colour/off-white-2': 3 });
    expect(await filters.listed('color/gray')).toEqual(['cap', 'fez']);
    expect(await filters.listed('colour/off-white')).toEqual(['kepi', 'tam', 'toque']);
  });

  it('may leave a set apart, and still edit its values', async () => {
    await addUnjoined(shop, 'Beret', 'Maker', 'Van Dyke');
    await addUnjoined(shop, 'Boater', 'Maker', 'Vandyke');
    const page = await admin.get('/admin/attributes/twins');
    const done = await admin.submit(page, 'main form', { [String(page.$(':radio').attr('name'))]: '' });
    expect(done.text).toContain('Nothing was merged');
    expect((await filters.editValue('Maker', 'Vandyke', { name: 'VanDyke' })).status).toBe(200);
    expect((await filters.editValue('Maker', 'VanDyke', { name: 'van dyke' })).status).toBe(422);
    await filters.submit('/admin/attributes/twins');
  });
});

describe('merged values', () => {
  it('give the most used one their products, links, ids and later variants', async () => {
    await addVaried(shop, 'Bowler', 'Size', 'XL', 'Extra large');
    await addVaried(shop, 'Derby', 'Size', 'XL');
    await addVaried(shop, 'Trilby', 'Size', '1X');
    const id = (await filters.valuePath('Size', '1X')).split('/').at(-1);
    const asked = await filters.tick('Size', ['XL', 'Extra large', '1X'], 'Merge');
    expect((await admin.submit(asked, 'main form')).text).toContain('Merged 2 values into “XL”');
    await addVaried(shop, 'Topper', 'Size', 'Extra-Large');
    for (const slug of ['xl', 'extra-large', '1x', id])
      expect(await filters.listed(`size/${slug}`)).toEqual(['bowler', 'derby', 'topper', 'trilby']);
    expect((await admin.submit(asked, 'main form', { keep: id })).text).toContain(
      'has since been deleted or merged',
    );
  });

  it('need another value that exists', async () => {
    await addVaried(shop, 'Snood', 'Knit', 'Rib', 'Cable');
    const asked = await filters.tick('Knit', ['Rib'], 'Merge');
    expect((await admin.submit(asked, 'main form', { other: 'Moss' })).text).toContain(
      'no value of this name',
    );
    expect((await admin.submit(asked, 'main form', { other: 'rib' })).text).toContain('into itself');
    expect((await filters.tick('Knit', [], 'Merge')).text).toContain('Tick some values first');
    await admin.submit(asked, 'main form', { other: 'cable' });
    expect(await filters.valuesOf('Knit')).toEqual(['Cable']);
  });
});

describe('merged filters', () => {
  it('keep apart two values that had one slug, and each old link finds its own', async () => {
    await addVaried(shop, 'Nail', 'Bore', '1.5');
    await addVaried(shop, 'Tack', 'Gauge', '1/5');
    await addVaried(shop, 'Pin', 'Gauge', '3');
    await filters.mergeType('Gauge', 'Bore');
    await addVaried(shop, 'Peg', 'Gauge', '3');
    expect([await filters.listed('bore/1-5'), await filters.listed('gauge/1-5')]).toEqual([
      ['nail'],
      ['tack'],
    ]);
    expect(await filters.listed('gauge/3')).toEqual(['peg', 'pin']);
    expect(await offered('bore')).toEqual({ 'bore/1-5': 1, 'bore/1-5-2': 1, 'bore/3': 2 });
  });

  it('stay one level deep when each had the other’s group as a shade', async () => {
    await addVaried(shop, 'Stetson', 'Felt', 'Sand', 'Stone');
    await addVaried(shop, 'Fedora', 'Straw', 'Sand', 'Stone', 'Wheat');
    await filters.editValue('Felt', 'Sand', { group: 'Stone' });
    await admin.submit(await filters.tick('Straw', ['Stone', 'Wheat'], 'Group'), 'main form', {
      group: 'Sand',
    });
    await filters.mergeType('Straw', 'Felt');
    expect(await offered('felt')).toEqual({ 'felt/stone': 2 });
  });
});

describe('shades', () => {
  it('are suggested by name, offered as one colour, and keep their own links', async () => {
    for (const tint of ['Navy', 'Sky Blue', 'Red', 'Burgundy', 'Paisley'])
      await addVaried(shop, `${tint} band`, 'Band colour', tint);
    expect((await filters.submit(`${await filters.typePath('Band colour')}/shades`)).text).toContain(
      'Grouped 3 shades',
    );
    expect(await offered('band')).toEqual({
      'band-colour/blue': 2,
      'band-colour/red': 2,
      'band-colour/paisley': 1,
    });
    expect(await filters.listed('band-colour/navy')).toEqual(['navy-band']);

    await admin.submit(await filters.tick('Band colour', ['Navy'], 'Group'), '[name=ungroup]');
    expect(await filters.listed('band-colour/blue')).toEqual(['sky-blue-band']);
  });

  it('cannot go under a shade, and the refused form saves nothing', async () => {
    await addVaried(shop, 'Cloche', 'Ribbon', 'Olive', 'Sage');
    await filters.editValue('Ribbon', 'Olive', { group: 'Green' });
    expect((await filters.editValue('Ribbon', 'Sage', { name: 'Herb', group: 'Olive' })).text).toContain(
      'itself grouped under “Green”',
    );
    expect(await filters.valuesOf('Ribbon')).toEqual(['Green', 'Olive', 'Sage']);
  });
});

describe('a filter’s look', () => {
  const swatchOf = async (facet: string) =>
    (await shop.visitor().get('/products')).$(`[data-facet="${facet}"] .swatch`).attr('style');

  it('has swatches once the owner chooses them, which are guessed, typed or picked', async () => {
    await addVaried(shop, 'Bonnet', 'Finish', 'Black');
    await addVaried(shop, 'Wimple', 'Finish', 'Dusk');
    expect(await swatchOf('finish/black')).toBeUndefined();
    await filters.editType('Finish', { display: 'swatches' });
    expect(await swatchOf('finish/black')).toContain('#111111');
    await filters.editValue('Finish', 'Dusk', { swatch: '#ABC / white' });
    expect(await swatchOf('finish/dusk')).toMatch(/#aabbcc.+#ffffff/);
    await filters.editValue('Finish', 'Dusk', { picked: '#102030' });
    await filters.editValue('Finish', 'Dusk', { swatch: undefined, picked: undefined });
    expect(await swatchOf('finish/dusk')).toContain('#102030');
    expect((await filters.editValue('Finish', 'Dusk', { swatch: 'url(x)' })).text).toContain(
      'Type up to 4 colours',
    );
  });
});

describe('an export of a shop with twins, renames, groups and swatches', () => {
  it('changes nothing there, and gives an empty shop the same filters', async () => {
    await addUnjoined(shop, 'Turban', 'Wrap colour', 'Slate grey');
    await addUnjoined(shop, 'Veil', 'Wrap colour', 'Slate gray');
    await addUnjoined(shop, 'Cowl', 'Wrap color', 'Ink');
    await filters.editValue('Wrap color', 'Ink', {
      name: 'Night',
      slug: '',
      swatch: '#000033',
      group: 'Zaffre',
    });
    await filters.editType('Wrap color', { name: 'Wrap', slug: '', display: 'grid' });
    await addProduct(shop, { name: 'Mantilla', attributes: [{ name: 'Wrap', values: ['Ink'] }] });
    const exported = await exportText(shop);
    expect(await importText(shop, exported)).toMatchObject({ created: 0, changed: 0 });
    expect(await exportText(shop)).toBe(exported);

    const other = await startShop();
    onTestFinished(() => other.stop());
    await importText(other, exported);
    expect(await exportText(other)).toBe(exported);
    const counts = facetCounts(await other.visitor().get('/products'));
    expect(counts).toEqual(facetCounts(await shop.visitor().get('/products')));
    expect(counts).toMatchObject({
      'wrap/zaffre': 2,
      'wrap-colour/slate-grey': 1,
      'wrap-colour/slate-gray': 1,
    });
  });
});
