import sql from 'sql-template-tag';
import { beforeAll, describe, expect, it } from 'vitest';
import { findEditableProduct } from '../../../../src/repositories/catalog/stored-products.js';
import { found } from '../../../../src/web/rendering/http-error.js';
import { type Admin, signedInAdmin } from '../../../support/admin.js';
import { listedSlugs } from '../../../support/listing-page.js';
import { plainPicture } from '../../../support/pictures.js';
import { addProduct } from '../../../support/products.js';
import { useShop } from '../../../support/shop.js';

type Fields = Record<string, string | undefined>;

const shop = useShop();
let admin: Admin;
beforeAll(async () => {
  admin = await signedInAdmin(shop);
});

const stored = async (id: number) => found(await findEditableProduct(shop.db, id));
const open = (id: number) => admin.get(`/admin/products/${id}`);
const edit = async (id: number, changes: Fields) => admin.submit(await open(id), '#product', changes);
const optionsOf = async (id: number) => (await stored(id)).variants.map(({ options }) => options.join('/'));

async function listed(path: string) {
  return listedSlugs(await shop.visitor().get(path));
}

function addSized(name: string, sizes = ['S', 'M']) {
  return addProduct(shop, {
    name,
    optionNames: ['Size'],
    variants: sizes.map((size) => ({ options: [size], stock: 5 })),
  });
}

describe('a first product in an empty shop', () => {
  const shop = useShop();

  const typed = {
    name: 'Crème <Boater>',
    description: 'Straw & ribbon.\n\nLight.',
    'variant.0.price': '12,50',
    'attribute.0.values': 'Lock, Ltd',
  };

  it('comes back as typed without a category, is on sale at once with one, and keeps its address from a namesake', async () => {
    const owner = await signedInAdmin(shop);
    const create = async (changes: Fields) =>
      owner.submit(await owner.get('/admin/products/new'), '#product', { ...typed, ...changes });

    const refused = await create({});
    expect(refused.status).toBe(422);
    expect(refused.text).toContain('needs at least one category');
    for (const [name, value] of Object.entries(typed))
      expect(refused.$(`[name="${name}"]`).val()).toBe(value);

    const editor = await create({ namedCategory: 'Summer > Straw' });
    expect(editor.$('[name=description]').val()).toBe(typed.description);
    expect(listedSlugs(await shop.visitor().get('/departments/summer/filter/brand/lock-ltd'))).toEqual([
      'creme-boater',
    ]);
    const page = await shop.visitor().get('/products/creme-boater');
    expect(page.text).toContain('$12.50');
    expect(page.html).toContain('<p>Straw &amp; ribbon.</p>');

    expect((await create({ namedCategory: 'Straw' })).$('[name=slug]').val()).toBe('creme-boater-2');
    expect((await create({ namedCategory: 'Straw', slug: 'creme-boater' })).text).toContain('is taken');
  });
});

describe('editing a product', () => {
  it('changes nothing when nothing was typed', async () => {
    const { id } = await addProduct(shop, {
      name: 'Untouched',
      description: '<ul><li>Felt &amp; silk</li></ul>',
      tags: ['felt', 'silk'],
      attributes: [{ name: 'Material', values: ['Felt', 'Silk'] }],
      optionNames: ['Size', 'Colour'],
      variants: [
        { options: ['S', 'Red'], sku: 'A', stock: 0, salePrice: 900, weight: 0 },
        { options: ['M', 'Red'], price: 0 },
      ],
    });
    const before = await stored(id);
    await edit(id, {});
    expect(await stored(id)).toEqual({ ...before, version: before.version + 1 });
  });

  it('redirects from its old address', async () => {
    const { id } = await addProduct(shop, { name: 'Renamed' });
    await edit(id, { slug: 'Шапка ушанка' });
    expect(decodeURI((await shop.visitor().get('/products/renamed')).path)).toBe('/products/шапка-ушанка');
  });

  it.each([
    [{ 'variant.0.price': 'cheap' }, 'Enter an amount'],
    [{ 'variant.0.price': '' }, 'save as a draft'],
    [{ 'variant.0.salePrice': '10' }, 'below the price'],
    [{ 'variant.0.stock': '-1' }, 'whole number'],
    [{ categories: undefined }, 'at least one category'],
    [{ externalUrl: 'shop.example' }, 'starts with https'],
    [{ 'variant.0.option0': 'm' }, 'Two variants would be'],
    [{ 'option.0.name': '' }, 'one variant'],
    [{ 'variant.0.remove': 'on', 'variant.1.remove': 'on' }, 'at least one variant'],
  ])('refuses %o and writes nothing', async (changes, reason) => {
    const { id } = await addSized('Refusing');
    const before = await stored(id);
    const page = await edit(id, { ...changes, name: 'Another name' });
    expect(page.status).toBe(422);
    expect(page.text).toContain(reason);
    expect(await stored(id)).toEqual(before);
  });

  it('keeps a sale made while the form was open, and takes a stock that was typed', async () => {
    const { id } = await addSized('Selling');
    const form = await open(id);
    await shop.db.run(sql`UPDATE variants SET stock = 4 WHERE product_id = ${id}`);
    await admin.submit(form, '#product', { 'variant.1.stock': '20' });
    expect((await stored(id)).variants.map(({ stock }) => stock)).toEqual([4, 20]);
  });

  it('tells the second of two editors, who keeps what they typed and may save it', async () => {
    const { id } = await addSized('Contested');
    const form = await open(id);
    await edit(id, { name: 'First', 'option.0.added': 'L' });
    const told = await admin.submit(form, '#product', { name: 'Second' });
    expect([told.status, told.$('[name=name]').val(), (await stored(id)).name]).toEqual([
      409,
      'Second',
      'First',
    ]);
    await admin.submit(told, '#product');
    expect([(await stored(id)).name, await optionsOf(id)]).toEqual(['Second', ['S', 'M', 'L']]);
  });

  it('can bring back one that was deleted meanwhile', async () => {
    const { id } = await addSized('Vanishing');
    const form = await open(id);
    await admin.submit(await admin.get(`/admin/products/${id}/delete`), 'main form');
    expect((await shop.visitor().get('/products/vanishing')).status).toBe(410);
    const page = await admin.submit(await admin.submit(form, '#product'), '#product');
    expect(page.text).toContain('Created the product');
    expect(page.$('[name="variant.1.stock"]').val()).toBe('5');
  });
});

describe('a typed category', () => {
  const count = () => shop.db.run(sql`SELECT FROM categories`);

  it('is found at any depth, is extended, and is asked about when two have the name', async () => {
    const { id } = await addProduct(shop, { name: 'Filed' });
    const file = async (namedCategory: string) => {
      const page = await edit(id, { categories: undefined, namedCategory });
      return page.$(page.status === 200 ? '[name=categories]:checked + span' : '.field-error').text();
    };
    const boaters = await file('Summer > Straw > Boaters');
    const before = await count();
    for (const typed of ['boaters', 'Straw > Boaters', 'Summer > Boaters'])
      expect(await file(typed)).toBe(boaters);
    expect(await count()).toBe(before);
    expect(await file('Boaters > Wide')).toMatch(/^Summer.*Straw.*Boaters.*Wide$/);
    await file('Winter > Felt > Boaters');
    expect(await file('Boaters')).toContain('“Summer > Straw > Boaters”, “Winter > Felt > Boaters”');
  });
});

describe('a draft', () => {
  it('is previewed by staff alone, in any variant, and cannot be bought there', async () => {
    const { id, variantIds } = await addSized('Secret');
    const editor = await edit(id, { published: undefined, 'variant.0.price': '', 'variant.1.price': '77' });
    const path = String(editor.$('a:contains("Preview")').attr('href'));
    const preview = await admin.get(`${path}?variant=${variantIds[1]}`);
    expect([preview.$('h1').text(), preview.$('.product-price').text().trim()]).toEqual(['Secret', '$77.00']);
    expect(preview.text).toContain('A missing price shows as zero');
    expect(preview.$('#add-to-cart').is('[disabled]')).toBe(true);
    expect((await shop.visitor().get(path)).path).toContain('/admin/sign-in');
    expect((await shop.visitor().get('/products/secret')).status).not.toBe(200);
  });
});

describe('variants', () => {
  it('are made for each combination of new options, and become filters', async () => {
    const { id, variantId } = await addProduct(shop, { name: 'Growing' });
    await edit(id, {
      'option.0.name': 'Size',
      'option.0.added': 'S, M',
      'option.1.name': 'Trim',
      'option.1.added': 'Gold, Lace',
    });
    expect(await optionsOf(id)).toEqual(['S/Gold', 'S/Lace', 'M/Gold', 'M/Lace']);
    expect((await stored(id)).variants[0]?.id).toBe(variantId);
    expect(await listed('/products/filter/size/m/filter/trim/lace')).toEqual(['growing']);
  });

  it('keep their ids when renamed, reordered or joined by another', async () => {
    const { id, variantIds } = await addSized('Shuffled', ['Tiny', 'Mid', 'Big']);
    await edit(id, {
      'variant.0.option0': 'Wee',
      'variant.1.remove': 'on',
      'variant.2.place': '1',
      'variant.3.option0': '10,5',
      'variant.3.price': '3',
    });
    expect(await optionsOf(id)).toEqual(['Big', 'Wee', '10,5']);
    expect((await stored(id)).variants.slice(0, 2).map((variant) => variant.id)).toEqual([
      variantIds[2],
      variantIds[0],
    ]);
    expect([await listed('/products/filter/size/wee'), await listed('/products/filter/size/tiny')]).toEqual([
      ['shuffled'],
      [],
    ]);
  });

  it('are edited a hundred at a time, and can all be set at once', async () => {
    const { id, variantIds } = await addSized(
      'Legion',
      Array.from({ length: 150 }, (_, n) => `No. ${n}`),
    );
    const second = await admin.submit(await open(id), '[name=toPage][value=2]', { 'every.0.price': '7' });
    await admin.submit(second, '#product', { 'variant.49.price': '9' });
    const { variants } = await stored(id);
    expect(variants.map((variant) => variant.id)).toEqual(variantIds);
    expect(variants.map(({ price }) => price)).toEqual([...Array(149).fill(700), 900]);
  });
});

describe('a gallery', () => {
  it('takes the pictures among an upload, then their order, alt text and removal', async () => {
    const { id } = await addSized('Pictured');
    const path = `/admin/products/${id}/pictures`;
    const upload = admin.agent
      .post(`${path}/upload`)
      .field('_csrf', admin.token)
      .attach('pictures', Buffer.from('words'), 'notes.jpg');
    for (const width of [100, 110, 120])
      upload.attach('pictures', await plainPicture(width, 80).png().toBuffer(), 'hat.png');
    const page = await admin.follow(path, await upload);
    expect(page.text).toMatch(/Added 3 pictures.*notes\.jpg: /);
    await admin.submit(page, '#gallery', {
      'picture.0.remove': 'on',
      'picture.2.place': '1',
      'picture.2.alt': 'From above',
    });
    const { pictures } = await stored(id);
    expect(pictures).toMatchObject([{ width: 120, alt: 'From above' }, { width: 110 }]);
    await edit(id, { 'variant.1.pictureId': String(pictures[1]?.id) });
    expect((await stored(id)).variants.map(({ pictureId }) => pictureId)).toEqual([null, pictures[1]?.id]);
  });
});
