import { beforeAll, describe, expect, it } from 'vitest';
import { DAY } from '../../../../src/platform/clock.js';
import { findEditableProduct } from '../../../../src/repositories/catalog/stored-products.js';
import { sweepPictures } from '../../../../src/services/pictures.js';
import { found } from '../../../../src/web/rendering/http-error.js';
import { type Changes, fillIn, sendPost } from '../../../release/forms.js';
import { type Admin, signedInAdmin } from '../../../support/admin.js';
import { plainPicture, storedFiles } from '../../../support/pictures.js';
import { useShop } from '../../../support/shop.js';
import type { Page } from '../../../support/visitor.js';

const shop = useShop();
let admin: Admin;
beforeAll(async () => {
  admin = await signedInAdmin(shop);
});

const SCARF = {
  name: 'Scarf',
  namedCategory: 'Scarves',
  'variant.0.price': '20',
  'option.0.name': 'Size',
  'option.0.added': 'S, M',
  'option.1.name': 'Colour',
  'option.1.added': 'Red, Blue',
};

/** Presses Save in a browser without script, with a picture of each width and any other file. */
async function save(page: Page, changes: Changes, files: (number | Buffer)[] = []) {
  const { path, fields } = fillIn(page, '.save-bar button', changes);
  const request = admin.agent.post(path).field(fields);
  for (const file of files) {
    const bytes = typeof file === 'number' ? await plainPicture(file, 50).png().toBuffer() : file;
    void request.attach('pictures', bytes, 'photo.png');
  }
  return admin.follow(path, await request);
}

const create = async (changes: Changes, files: (number | Buffer)[]) =>
  save(await admin.get('/admin/products/new'), { ...SCARF, ...changes }, files);

/** The pictures' widths in order, and the width of each variant's picture. */
async function shown({ path }: Page) {
  const { pictures, variants } = found(await findEditableProduct(shop.db, Number(path.split('/')[3])));
  const widthOf = (pictureId: number | null) => pictures.find(({ id }) => id === pictureId)?.width;
  return {
    gallery: pictures.map(({ width }) => width),
    ...Object.fromEntries(variants.map(({ options, pictureId }) => [options.join('/'), widthOf(pictureId)])),
  };
}

describe('a new product with pictures, without script', () => {
  it('keeps its pictures and typing when it is refused', async () => {
    const refused = await create({ 'variant.0.price': 'dear' }, [60, Buffer.from('words'), 70]);
    expect(refused.status).toBe(422);
    expect(refused.text).toMatch(/photo\.png: The file is not a JPEG/);
    expect(refused.$('[name=name]').val()).toBe('Scarf');
    const saved = await save(
      refused,
      { 'variant.0.price': '5', 'picture.1.place': '1', 'picture.0.for': '1:Blue' },
      [80],
    );
    expect(await shown(saved)).toEqual({ gallery: [70, 60, 80], 'S/Blue': 60, 'M/Blue': 60 });
  });

  it('says so when a waiting picture has been cleared away', async () => {
    const refused = await create({ name: '' }, [61]);
    for (const name of await storedFiles(shop.services.pictures))
      if (name.endsWith('-61.webp')) await shop.services.pictures.remove(name);
    const told = await save(refused, { name: 'Late' });
    expect(told.text).toContain('Picture 1 waited too long');
    expect(await shown(await save(told, {}))).toEqual({ gallery: [] });
  });

  it('is made once when the form is sent twice', async () => {
    const post = fillIn(await admin.get('/admin/products/new'), '.save-bar button', SCARF);
    const send = () => sendPost(admin, '/', { ...post, uploads: [{ field: 'pictures', colour: 'red' }] });
    expect((await send()).path).toBe((await send()).path);
  });
});

describe('a product with a picture for each colour', () => {
  const pictured = async () =>
    save(await create({}, [60, 70, 80]), { 'picture.0.for': '1:Red', 'picture.1.for': '1:Blue' });

  it('gives a new size its own colour’s picture, and a new colour none', async () => {
    const page = await save(await pictured(), { 'option.0.added': 'L', 'option.1.added': 'Green' });
    expect(await shown(page)).toEqual({
      gallery: [60, 70, 80],
      ...{ 'S/Red': 60, 'M/Red': 60, 'L/Red': 60, 'S/Blue': 70, 'M/Blue': 70, 'L/Blue': 70 },
    });
  });

  it('keeps a picture chosen for one variant through later saves', async () => {
    const page = await pictured();
    const third = page.$('[name="picture.2.id"]').val();
    const later = await save(await save(page, { 'variant.0.pictureId': String(third) }), {});
    expect(await shown(later)).toMatchObject({ 'S/Red': 80, 'M/Red': 60, 'S/Blue': 70 });
  });

  it('moves a picture to another colour, and removes one', async () => {
    const page = await save(await pictured(), { 'picture.0.for': '1:Blue', 'picture.1.remove': 'on' });
    expect(await shown(page)).toEqual({ gallery: [60, 80], 'S/Blue': 60, 'M/Blue': 60 });
  });

  it('is duplicated as a draft with its pictures, which outlive the original', async () => {
    const original = await save(await pictured(), {
      'variant.0.sku': 'SC-1',
      'variant.0.stock': '4',
      'variant.0.salePrice': '9',
    });
    const copy = await admin.submit(original, '#duplicate');
    expect(copy.path).not.toBe(original.path);
    expect(await shown(copy)).toEqual(await shown(original));
    const field = (name: string) => copy.$(`[name="${name}"]`).val();
    expect(['name', 'variant.0.sku', 'variant.0.stock', 'variant.0.salePrice'].map(field)).toEqual([
      'Scarf (copy)',
      '',
      '0',
      '9.00',
    ]);
    expect(copy.$('[name=published]:checked')).toHaveLength(0);

    await admin.submit(await admin.get(`${original.path}/delete`), 'main form');
    shop.clock.advance(2 * DAY);
    await sweepPictures(shop.services);
    shop.clock.reset();
    expect((await admin.agent.get(String(copy.$('#pictures li img').attr('src')))).status).toBe(200);
    await save(copy, { published: 'on' });
    expect((await shop.visitor().get('/products/filter/colour/blue')).text).toContain('Scarf (copy)');
  });

  it('refuses a colour that no variant has', async () => {
    const page = await save(await pictured(), { 'picture.2.for': '1:Mauve' });
    expect([page.status, page.text]).toEqual([422, expect.stringContaining('No variant is “Mauve”')]);
  });
});
