import sql from 'sql-template-tag';
import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { facetCounts, listedSlugs, listedTotal } from '../support/listing-page.js';
import { addProducts } from '../support/products.js';
import { useShop } from '../support/shop.js';

const shop = useShop();
const open = (path: string) => shop.visitor().get(path);
const material = (...values: string[]) => [{ name: 'Material', values }];
const optionNames = ['Colour', 'Size'];

beforeAll(async () => {
  await shop.db.run(sql`
    INSERT INTO attribute_values (type_id, slug, name, lower_bound, upper_bound)
    SELECT id, '10-25', '$10 to $25', 1000, 2500 FROM attribute_types WHERE field = 'price'`);
  await addProducts(shop, [
    {
      name: 'Shirt',
      attributes: material('Cotton'),
      optionNames,
      variants: [
        { options: ['Red', 'S'], price: 1000 },
        { options: ['Blue', 'M'], price: 2500 },
      ],
    },
    {
      name: 'Cape',
      attributes: material('Cotton', 'Silk'),
      optionNames,
      variants: [
        { options: ['Black', 'M'], stock: 0 },
        { options: ['Red', 'M'], price: 4000, salePrice: 3000 },
      ],
    },
    ...Array.from({ length: 300 }, (_, number) => ({
      name: `Button ${number}`,
      categories: [{ department: 'Trimmings', names: ['Buttons'] }],
      attributes: [{ name: 'Brand', values: [number < 5 ? 'Zenith' : `Maker ${number}`] }],
    })),
  ]);
});

describe('a selection', () => {
  it.each([
    ['colour/red/filter/size/m', ['cape']],
    ['availability/in-stock/filter/colour/black', []],
    ['colour/black/filter/colour/blue', ['shirt', 'cape']],
    ['colour/red/filter/price/10-25', ['shirt']],
    ['colour/blue/filter/price/10-25', []],
    ['offer/on-sale', ['cape']],
  ])('%s holds for one and the same variant', async (filters, expected) => {
    expect(listedSlugs(await open(`/categories/hats/filter/${filters}`))).toEqual(expected);
  });

  it('gives what each option of another type promised', async () => {
    const page = await open('/categories/hats/filter/material/cotton');
    const options = page.$('[data-facet]:not([data-facet^=material])').toArray();
    expect(options.length).toBeGreaterThan(5);
    for (const { attribs } of options) {
      expect(listedTotal(await open(String(attribs.href))), attribs.href).toBe(Number(attribs['data-count']));
    }
  });

  it('offers both values when one product has two', async () => {
    expect(facetCounts(await open('/categories/hats'))).toMatchObject({
      'material/cotton': 2,
      'material/silk': 1,
    });
  });

  it('hides empty options unless they are ticked', async () => {
    const counts = facetCounts(await open('/categories/hats/filter/colour/blue/filter/material/silk'));
    expect(counts).toMatchObject({ 'colour/blue': 0, 'material/silk': 0, 'colour/red': 1 });
    expect(counts).not.toHaveProperty('size/s');
  });

  it('shows each tick as a chip that removes it and keeps the order', async () => {
    const { $ } = await open('/products/filter/colour/blue/filter/colour/red?sort=name');
    expect(
      $('.chip.removable')
        .toArray()
        .map(({ attribs }) => attribs.href),
    ).toEqual(['/products/filter/colour/red?sort=name', '/products/filter/colour/blue?sort=name']);
  });
});

describe('a shared link', () => {
  const canonical = '/categories/hats/filter/colour/red/filter/price/10-25?page=1';

  it('redirects from another order, spelling or id to its one address', async () => {
    const { id } = await shop.db.one<{ id: number }>(
      sql`SELECT id FROM attribute_values WHERE slug = '10-25'`,
    );
    for (const other of [
      '/categories/hats/filter/price/10-25/filter/colour/red',
      '/categories/Hats/filter/Colour/RED/filter/colour/red/filter/price/10-25/',
      `/categories/hats/filter/colour/red/filter/price/${id}`,
    ]) {
      await shop.visitor().agent.get(`${other}?page=1`).expect(301).expect('Location', canonical);
    }
  });

  it('follows a renamed value', async () => {
    await shop.db.run(sql`UPDATE attribute_values SET slug = 'small' WHERE slug = 's'`);
    onTestFinished(async () => {
      await shop.db.run(sql`UPDATE attribute_values SET slug = 's' WHERE slug = 'small'`);
    });
    expect((await open('/products/filter/size/s')).path).toBe('/products/filter/size/small');
  });

  it('opens without a deleted value, and says so as text', async () => {
    const page = await open('/products/filter/colour/blue/filter/colour/%3Cb%3Emauve');
    expect(listedSlugs(page)).toEqual(['shirt']);
    expect(page.text).toContain('dropped: colour: <b>mauve');
  });

  it('is refused past the limit', async () => {
    const page = await open(`/products${'/filter/colour/red'.repeat(101)}`);
    expect([page.status, page.text]).toEqual([400, expect.stringContaining('at most 100 filters')]);
  });
});

describe.each(['/departments/headwear', '/categories/hats', '/products', '/search'])(
  'the listing %s',
  (base) => {
    const ask = (path: string) => shop.visitor().agent.get(`${base}${path}?q=cotton`);

    it('is narrowed by a filter', async () => {
      expect(listedSlugs(await open(`${base}/filter/colour/blue?q=cotton`))).toEqual(['shirt']);
    });

    it.each([
      ['/', ''],
      ['//', ''],
      ['//filter/colour/blue', '/filter/colour/blue'],
      ['/filter/colour/red/filter/colour/blue', '/filter/colour/blue/filter/colour/red'],
    ])('redirects %s and keeps the query', async (asked, canonical) => {
      await ask(asked).expect(301).expect('Location', `${base}${canonical}?q=cotton`);
    });

    it.each(['/filter', '/filter/colour', '/colour/blue/now'])('has no page at %s', async (path) => {
      await ask(path).expect(404);
    });

    it('is logged by its pattern, with filters and without', async () => {
      const info = vi.spyOn(shop.services.log, 'info');
      onTestFinished(() => info.mockRestore());
      await ask('');
      await ask('/filter/colour/blue');
      const pattern = base.replace(/headwear|hats/, ':slug');
      await expect
        .poll(() => info.mock.calls.map(([line]) => line))
        .toMatchObject([{ route: pattern }, { route: `${pattern}/*filters` }]);
    });
  },
);

describe('a type with hundreds of values', () => {
  it('shows its largest few, and reaches the rest by page and by name', async () => {
    const page = await open('/categories/buttons');
    expect(page.$('[data-facet^=brand]')).toHaveLength(24);
    expect(page.$('.facet > .options [data-facet="brand/zenith"]').attr('data-count')).toBe('5');

    const all = await open(String(page.$('.all-options').attr('href')));
    const second = await open(String(all.$('[rel=next]').attr('href')));
    expect(Object.keys({ ...facetCounts(all), ...facetCounts(second) })).toHaveLength(296);
    const narrowed = await shop.visitor().submit(all, '[name=find]', { find: 'Maker 299' });
    expect(facetCounts(narrowed)).toEqual({ 'brand/maker-299': 1 });
  });
});
