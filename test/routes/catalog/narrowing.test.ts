import sql from 'sql-template-tag';
import { beforeAll, describe, expect, it } from 'vitest';
import { facetCounts, listedSlugs, listedTotal } from '../../support/listing-page.js';
import { addProducts } from '../../support/products.js';
import { useShop } from '../../support/shop.js';

const shop = useShop();
const open = (path: string) => shop.visitor().get(path);
const inCostume = (...names: string[]) => [{ department: 'Costume', names }];

beforeAll(() =>
  addProducts(shop, [
    {
      name: 'Felt hat',
      attributes: [
        { name: 'Band', values: ['Grey silk'] },
        { name: 'Material', values: ['Felt'] },
      ],
      variants: [{ price: 1250, weight: 500 }],
    },
    {
      name: 'Straw hat',
      attributes: [{ name: 'Material', values: ['Straw'] }],
      variants: [{ price: 8000, weight: 501 }],
    },
    { name: 'Silk hat', attributes: [{ name: 'Material', values: ['Silk'] }], variants: [{ price: 8001 }] },
    { name: 'Felt cape', categories: inCostume('Cloaks', 'Capes'), variants: [{ price: 1249 }] },
    ...Array.from({ length: 60 }, (_, number) => ({
      name: `Pin ${number}`,
      categories: inCostume('Pins'),
      variants: [{ price: 100 }],
    })),
  ]),
);

describe('a shopper’s own range', () => {
  it.each([
    ['price/12.50..80', ['felt-hat', 'straw-hat']],
    ['price/80.01..', ['silk-hat']],
    ['weight/..500', ['felt-hat']],
    ['price/..12.50/filter/price/80.01..', ['felt-hat', 'silk-hat']],
  ])('%s includes both its ends', async (filters, expected) => {
    expect(listedSlugs(await open(`/categories/hats/filter/${filters}`))).toEqual(expected);
  });

  it('is typed into a form, and becomes an address and a chip that keep the rest', async () => {
    const visitor = shop.visitor();
    const page = await visitor.submit(
      await visitor.get('/categories/hats/filter/material/felt?sort=name'),
      '.own-range:has([value=price])',
      { min: '80', max: '$12.5' },
    );
    expect(page.path).toBe('/categories/hats/filter/material/felt/filter/price/12.50..80?sort=name');
    expect(page.$('[data-removes^=price]').text()).toMatch(/\$12\.50.*\$80/);
  });

  it('is offered for weight only where products have one', async () => {
    const forms = async (path: string) => (await open(path)).$('.own-range [value=weight]').length;
    expect([await forms('/categories/hats'), await forms('/categories/pins')]).toEqual([1, 0]);
  });

  it('may have a separator for thousands', async () => {
    expect((await open('/categories/hats?range=price&min=0,50&max=1,000')).path).toBe(
      '/categories/hats/filter/price/0.50..1000',
    );
  });

  it('is refused with what was typed when it is no number', async () => {
    const page = await open('/categories/hats?range=price&min=cheap&max=20');
    expect([
      page.status,
      page.$('.own-range [name=min]').val(),
      page.$('.own-range [role=alert]').length,
    ]).toEqual([422, 'cheap', 1]);
  });

  it.each(['price/..', 'price/a..b', 'price/1..2..3', 'material/1..2'])(
    '%s is dropped, and the page says so',
    async (filter) => {
      const page = await open(`/categories/hats/filter/${filter}`);
      expect([listedTotal(page), page.text]).toEqual([3, expect.stringContaining('were dropped')]);
    },
  );
});

describe('a category as a filter', () => {
  it('is offered on a search, with counts that its own tick leaves alone', async () => {
    const counts = { 'category/hats': 1, 'category/capes': 1 };
    expect(facetCounts(await open('/search?q=felt'))).toMatchObject(counts);
    const page = await open('/search/filter/category/capes?q=felt');
    expect(listedSlugs(page)).toEqual(['felt-cape']);
    expect(facetCounts(page)).toMatchObject(counts);
  });

  it('narrows all products too', async () => {
    expect(listedTotal(await open('/products/filter/category/capes/filter/category/hats'))).toBe(4);
  });
});

describe('the page size', () => {
  it('is chosen by a link, and kept by the pager and the filters', async () => {
    const link = (await open('/categories/pins')).$('.page-sizes a:contains(48)').attr('href');
    expect(link).toBe('/categories/pins?size=48');
    const page = await open(String(link));
    expect(listedSlugs(page)).toHaveLength(48);
    expect(page.$('a[rel=next]').attr('href')).toBe('/categories/pins?size=48&page=2');
    expect(page.$('[data-facet]').attr('href')).toContain('?size=48');
  });

  it.each(['0', '-1', 'many'])('is the usual one when it is %s', async (size) => {
    expect(listedSlugs(await open(`/categories/pins?size=${size}`))).toHaveLength(24);
  });
});

describe('the filters', () => {
  it('that most of the listing’s products have come first', async () => {
    const { $ } = await open('/categories/hats');
    const names = $('.facet > summary')
      .toArray()
      .map((summary) => $(summary).text());
    expect(names.filter((name) => ['Band', 'Material'].includes(name))).toEqual(['Material', 'Band']);
  });
});

describe('a long filter', () => {
  it('finds a value under its other spelling', async () => {
    expect(facetCounts(await open('/products?options=band&find=gray'))).toEqual({ 'band/grey-silk': 1 });
  });
});

describe('a neighbouring category', () => {
  it('is opened with the same filters and order', async () => {
    const { $ } = await open('/categories/pins/filter/price/..20?sort=name');
    expect($('.categories a:contains(Cloaks)').attr('href')).toBe(
      '/categories/cloaks/filter/price/..20?sort=name',
    );
  });
});

describe('the Share control', () => {
  it('holds the one address of the selection, in the chosen order', async () => {
    const page = await open(
      '/categories/hats/filter/material/straw/filter/material/felt?sort=name&utm_source=mail',
    );
    expect(page.$('[data-share]').attr('data-share')).toBe(
      `${shop.services.config.baseUrl}/categories/hats/filter/material/felt/filter/material/straw?sort=name`,
    );
  });
});

describe('a renamed filter', () => {
  it('still answers to the other spelling of its old name', async () => {
    await addProducts(shop, [{ name: 'Grey cap', attributes: [{ name: 'Color', values: ['Grey'] }] }]);
    await shop.db.run(sql`UPDATE attribute_types SET slug = 'shade', name = 'Shade' WHERE slug = 'color'`);
    expect((await open('/products/filter/colour/gray')).path).toBe('/products/filter/shade/grey');
  });
});
