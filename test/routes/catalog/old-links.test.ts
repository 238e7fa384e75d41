import sql from 'sql-template-tag';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import type { SectionKind } from '../../../src/domain/catalog/navigation.js';
import { flatten, trailName } from '../../../src/domain/catalog/sections.js';
import { loadNavigation } from '../../../src/repositories/catalog/navigation.js';
import { actOnProducts } from '../../../src/services/catalog/edits/act-on-products.js';
import { type Admin, signedInAdmin } from '../../support/admin.js';
import { importText } from '../../support/imports.js';
import { listedSlugs } from '../../support/listing-page.js';
import { addProduct, addProducts } from '../../support/products.js';
import { useShop } from '../../support/shop.js';
import type { Page } from '../../support/visitor.js';

const shop = useShop();
let admin: Admin;

const open = (path: string) => shop.visitor().get(path);
const noticeOn = ({ $ }: Page) => $('#notices').text().trim();
const tree = async () => flatten((await loadNavigation(shop.db)).departments).map(trailName);
const submit = async (path: string, changes = {}) =>
  admin.submit(await admin.get(path), 'main form.panel', changes);
const inHeadwear = (...names: string[]) => [{ department: 'Headwear', names }];
const red = [{ name: 'Colour', values: ['Red'] }];

async function idOf(table: SectionKind | 'products', slug: string) {
  const { id } = await shop.db.one<{ id: number }>(sql`
    SELECT id FROM (SELECT 'departments' AS kind, id, slug FROM departments
                    UNION SELECT 'categories', id, slug FROM categories
                    UNION SELECT 'products', id, slug FROM products) pages
    WHERE kind = ${table} AND slug = ${slug}`);
  return id;
}

/** Submits the admin's form for the page at `address`, or the one for an `action` on it. */
async function change(address: string, action: '' | '/delete' | '/merge', changes = {}) {
  const [, table, slug] = address.split('/') as ['', SectionKind | 'products', string];
  const page = await admin.get(`/admin/${table}/${await idOf(table, slug)}${action}`);
  return admin.submit(page, action ? 'main form.panel' : 'main [name=slug]', changes);
}

async function remove(...addresses: string[]) {
  for (const address of addresses) expect((await change(address, '/delete')).status).toBe(200);
}

beforeAll(async () => {
  admin = await signedInAdmin(shop);
});

beforeEach(async () => {
  await shop.db.run(sql`DELETE FROM products`);
  await shop.db.run(sql`DELETE FROM categories`);
  await shop.db.run(sql`DELETE FROM departments`);
  await shop.db.run(sql`TRUNCATE former_slugs, removed_sections, former_section_names, withdrawn_products`);
  await addProducts(shop, [
    { name: 'Wool trilby', categories: inHeadwear('Hats', 'Felt'), attributes: red },
    { name: 'Boater', categories: inHeadwear('Hats', 'Straw') },
    { name: 'Straw trilby', categories: inHeadwear('Hats', 'Straw'), attributes: red },
    { name: 'Beanie', categories: inHeadwear('Caps'), attributes: red },
    { name: 'Domino', categories: [{ department: 'Stage', names: ['Masks'] }] },
  ]);
});

describe('a link to a deleted category', () => {
  beforeEach(() => remove('/products/wool-trilby'));

  it('leads to its parent with its filters, order and page size, and says why without a cookie', async () => {
    await remove('/categories/felt');
    const answer = await fetch(`${shop.url}/categories/felt/filter/colour/red?sort=name&size=48&page=3`);
    const reason = '“Felt” no longer exists, so this page shows “Hats” instead.';
    expect(answer.url).toBe(
      `${shop.url}/categories/hats/filter/colour/red?sort=name&size=48&was=categories%2Ffelt`,
    );
    expect(answer.headers.get('set-cookie')).toBeNull();
    const page = await open(answer.url.replace(shop.url, ''));
    expect(listedSlugs(page)).toEqual(['straw-trilby']);
    expect(noticeOn(page)).toBe(reason);
    expect(page.$('[property="og:description"]').attr('content')).toBe(reason);
    expect(page.$('[rel=canonical]').attr('href')).not.toContain('was');
  });

  it('follows a new slug, a deletion and the deletion of the parent', async () => {
    await change('/categories/felt', '', { slug: 'wool' });
    await remove('/categories/wool', '/products/boater', '/products/straw-trilby');
    await remove('/categories/straw', '/categories/hats');
    const page = await open('/categories/FELT/');
    expect(listedSlugs(page)).toEqual(['beanie']);
    expect(noticeOn(page)).toContain('shows “Headwear” instead');
  });

  it('leads to the whole shop once its department has gone', async () => {
    await remove('/products/domino', '/categories/masks', '/departments/stage');
    for (const path of ['/categories/masks', '/departments/stage']) {
      const page = await open(`${path}/filter/colour/red`);
      expect(listedSlugs(page).sort()).toEqual(['beanie', 'straw-trilby']);
      expect(noticeOn(page)).toContain('shows the whole shop instead');
    }
  });

  it('works again, by any old slug, when the category is made again', async () => {
    await change('/categories/felt', '', { name: 'Wool', slug: 'wool' });
    await remove('/categories/wool');
    await submit('/admin/categories/new', { name: 'Wool', parent: '/categories/hats' });
    expect((await open('/categories/felt')).path).toBe('/categories/wool');
  });

  it('is not taken over by a namesake in another place', async () => {
    await remove('/categories/felt');
    await submit('/admin/categories/new', { name: 'Felt', parent: '/departments/stage' });
    await addProduct(shop, { name: 'Flat cap', categories: inHeadwear('Caps', 'Felt') });
    expect((await open('/categories/felt')).$('h1').text()).toBe('Hats');
  });

  it('is not explained on a listing that it does not lead to', async () => {
    await remove('/categories/felt');
    expect(noticeOn(await open('/categories/caps?was=categories/felt'))).toBe('');
    expect(noticeOn(await open('/categories/hats?was=categories/straw'))).toBe('');
  });
});

it.each(['/categories/never', '/departments/felt/filter/colour/red', '/products/never'])(
  'answers %s, which never existed, with a plain 404',
  async (path) => {
    expect(await open(path)).toMatchObject({ status: 404, text: expect.stringContaining('cannot find') });
  },
);

describe('merging', () => {
  it('gives a category’s products, categories, links and name to another', async () => {
    await addProduct(shop, { name: 'Fez', categories: [...inHeadwear('Hats'), { names: ['Masks'] }] });
    await change('/categories/hats', '/merge', { into: '/categories/masks' });
    const page = await open('/categories/hats');
    expect(noticeOn(page)).toBe('“Hats” has been merged into “Masks”.');
    expect(listedSlugs(page).sort()).toEqual(['boater', 'domino', 'fez', 'straw-trilby', 'wool-trilby']);
    await addProduct(shop, { name: 'Fedora', categories: inHeadwear('Hats', 'Felt') });
    expect(await tree()).toEqual([
      'Headwear',
      'Headwear › Caps',
      'Stage',
      'Stage › Masks',
      'Stage › Masks › Felt',
      'Stage › Masks › Straw',
    ]);
  });

  it('gives a department’s categories to another', async () => {
    await change('/departments/headwear', '/merge', { into: '/departments/stage' });
    expect(listedSlugs(await open('/departments/headwear'))).toHaveLength(5);
  });

  it.each([
    ['/categories/hats', 'into itself'],
    ['/categories/felt', 'into itself'],
    ['/departments/stage', 'Choose a category'],
    ['/categories/never', 'Choose a category'],
  ])('is refused into %s', async (into, reason) => {
    const page = await change('/categories/hats', '/merge', { into });
    expect(page).toMatchObject({ status: 422, text: expect.stringContaining(reason) });
  });

  it('is offered for twins, into the one that has the products', async () => {
    await submit('/admin/categories/new', { name: 'CAPS.', parent: '/departments/headwear' });
    const offers = (await admin.get('/admin/departments')).$('#twins a');
    expect(offers.text()).toBe('Merge “CAPS.” into “Caps”…');
    expect((await submit(String(offers.attr('href')))).$('#twins')).toHaveLength(0);
  });

  it('is offered for a plural, and for a bare name that only one neighbour qualifies', async () => {
    const names = ["Women's veils", 'Veils', 'Cap', 'Wigs', "Men's wigs", "Women's wigs", 'Top hats'];
    await addProducts(
      shop,
      names.map((name, at) => ({ name: `Item ${at}`, categories: inHeadwear(name) })),
    );
    const { $ } = await admin.get('/admin/departments');
    expect([...$('#twins a').map((_, link) => $(link).text())].sort()).toEqual([
      'Merge “Cap” into “Caps”…',
      "Merge “Veils” into “Women's veils”…",
    ]);
  });
});

describe('an import', () => {
  it('takes other spellings of a category for one', async () => {
    const types = [
      "women's grey dresses",
      'Womens gray dresses',
      'Women’s  Grey-Dresses',
      'Size 1.5',
      'Size 15',
    ];
    await addProducts(
      shop,
      types.map((type, at) => ({ name: `Item ${at}`, categories: inHeadwear('Caps', type) })),
    );
    expect((await tree()).filter((name) => name.includes('Caps ›'))).toHaveLength(3);
  });

  it('finds renamed and moved sections by the names that they had', async () => {
    await change('/departments/headwear', '', { name: 'Millinery', slug: 'millinery' });
    await change('/categories/caps', '', { name: 'Knits', slug: '' });
    await change('/categories/knits', '', { name: 'Woollens', slug: '', parent: '/categories/masks' });
    const before = await tree();
    await addProducts(shop, [
      { name: 'Toque', categories: inHeadwear('Caps') },
      { name: 'Snood', categories: [{ names: ['knits'] }] },
    ]);
    expect(await tree()).toEqual(before);
    expect(listedSlugs(await open('/categories/caps')).sort()).toEqual(['beanie', 'snood', 'toque']);
  });

  it('finds a category by its slug when its old name was never stored', async () => {
    await change('/categories/caps', '', { name: 'Knits' });
    await shop.db.run(sql`TRUNCATE former_section_names`);
    await addProduct(shop, { name: 'Toque', categories: inHeadwear('Caps') });
    expect(listedSlugs(await open('/categories/caps'))).toContain('toque');
  });

  it.each([
    ['its handle', 'Handle,Title,Variant Price\nboater,Summer boater,12'],
    ['its name', 'name,price\nBoater,12'],
  ])('gives a deleted product its address back by %s', async (_, file) => {
    await remove('/products/boater');
    await importText(shop, file);
    expect(await open('/products/boater')).toMatchObject({ status: 200, path: '/products/boater' });
  });

  it('gives a new product no address that another has had', async () => {
    await change('/products/boater', '', { name: 'Skimmer', slug: 'skimmer' });
    await importText(shop, 'name,price\nBoater,12');
    expect((await open('/products/boater')).path).toBe('/products/skimmer');
    expect((await open('/products/boater-2')).status).toBe(200);
  });
});

describe('a former address', () => {
  it('is avoided by a slug that is made from a name, unless the row had it itself', async () => {
    await change('/categories/caps', '', { name: 'Knits', slug: '' });
    await submit('/admin/categories/new', { name: 'Caps', parent: '/departments/headwear' });
    await change('/products/beanie', '', { name: 'Toque', slug: '' });
    await change('/products/boater', '', { name: 'Beanie', slug: '' });
    expect((await open('/categories/caps')).path).toBe('/categories/knits');
    expect((await open('/products/beanie')).path).toBe('/products/toque');
    await change('/categories/knits', '', { name: 'Caps', slug: '' });
    expect((await open('/categories/knits')).path).toBe('/categories/caps');
  });

  it.each([
    ['/categories/caps', '/categories/masks', 'Caps'],
    ['/departments/stage', '/departments/headwear', 'Stage'],
    ['/products/beanie', '/products/boater', 'Beanie'],
  ])('can be typed, and the owner is told that %s had links', async (old, other, name) => {
    expect((await change(old, '', { slug: 'moved' })).text).not.toContain('used to belong');
    const saved = await change(other, '', { slug: old.split('/')[2] });
    expect(saved.text).toContain(`The address ${old} used to belong to “${name}”.`);
  });

  it('stays with its last holder when that is deleted', async () => {
    await change('/products/beanie', '', { slug: 'toque' });
    await change('/products/boater', '', { slug: 'beanie' });
    await remove('/products/beanie');
    expect((await open('/products/beanie')).$('h1').text()).toBe('“Boater” is no longer sold');
  });
});

describe('a link to a product that is no longer sold', () => {
  const similarOn = ({ $ }: Page) =>
    $('.shelf .card-name')
      .toArray()
      .map((name) => $(name).text());

  it('offers the most similar products of the nearest category that has any', async () => {
    await change('/products/wool-trilby', '', { slug: 'felt-trilby' });
    await remove('/products/felt-trilby');
    const page = await open('/products/wool-trilby?variant=1');
    expect(page.status).toBe(410);
    expect(page.$('h1').text()).toBe('“Wool trilby” is no longer sold');
    expect(similarOn(page)).toEqual(['Straw trilby', 'Boater']);
    expect(page.$('main .actions a').attr('href')).toBe('/categories/hats');
  });

  it('offers the rest of the shop when its sections have gone', async () => {
    await remove('/products/domino', '/categories/masks', '/departments/stage');
    expect(similarOn(await open('/products/domino'))).toHaveLength(4);
  });

  it('shows an unpublished one under the name that it was sold by, until it is back', async () => {
    const ids = [await idOf('products', 'boater')];
    await actOnProducts(shop.db, 'unpublish', ids);
    await change('/products/boater', '', { name: 'Secret' });
    const page = await open('/products/boater');
    expect(page).toMatchObject({ status: 404, text: expect.stringContaining('“Boater” is no longer sold') });
    expect(page.html).not.toContain('Secret');
    await actOnProducts(shop.db, 'publish', ids);
    expect((await open('/products/boater')).status).toBe(200);
  });

  it('tells nothing of a draft that was never published, even once it is deleted', async () => {
    await addProduct(shop, { name: 'Secret', slug: 'soon', published: false });
    expect((await open('/products/soon')).text).toContain('cannot find');
    await remove('/products/soon');
    expect((await open('/products/soon')).text).toContain('cannot find');
  });

  it('leads to it again, by an older slug too, when it is imported anew', async () => {
    await change('/products/boater', '', { slug: 'skimmer' });
    await remove('/products/skimmer');
    await addProduct(shop, { name: 'Boater', slug: 'skimmer' });
    expect(await open('/products/boater')).toMatchObject({ status: 200, path: '/products/skimmer' });
  });
});
