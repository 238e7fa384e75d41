import sql from 'sql-template-tag';
import { beforeAll, describe, expect, it } from 'vitest';
import { listedSlugs as slugs, listedTotal as total } from '../../support/listing-page.js';
import { addProducts } from '../../support/products.js';
import { useShop } from '../../support/shop.js';

const shop = useShop();
const open = (path: string) => shop.visitor().get(path);
const inHeadwear = (...names: string[]) => ({ department: 'Headwear', names });

beforeAll(() =>
  addProducts(shop, [
    {
      name: 'Bowler',
      summary: 'Hard felt.',
      variants: [{ price: 4000, salePrice: 3000 }],
      featuredOnFront: true,
    },
    { name: 'Boater', categories: [inHeadwear('Hats', 'Straw'), inHeadwear('Summer')] },
    { name: 'Fez', featuredInDepartment: true, variants: [{ price: 500 }] },
    { name: 'Secret', published: false, featuredOnFront: true },
    ...Array.from({ length: 60 }, (_, number) => ({
      name: `Pin ${number}`,
      categories: [{ department: 'Trimmings', names: ['Pins'] }],
      optionNames: ['Length'],
      variants: [{ options: ['Short'] }, { options: ['Long'] }],
    })),
  ]),
);

describe('the front page', () => {
  it('shows the published featured products, with the list price struck through on a sale', async () => {
    const page = await open('/');
    expect(slugs(page)).toEqual(['bowler']);
    expect(page.$('[data-product]').text()).toMatch(/Bowler.*Hard felt\..*\$30\.00/s);
    expect(page.$('[data-product] s').text()).toContain('$40.00');
  });
});

describe('a department', () => {
  it('lists its featured products first, and a product in two categories once', async () => {
    const page = await open('/departments/headwear');
    expect(slugs(page)).toEqual(['fez', 'bowler', 'boater']);
    expect(total(page)).toBe(3);
    expect(page.$('.cards-heading').text()).toBe('FeaturedMore in Headwear');
  });
});

describe('a nested category', () => {
  it('is included in its parent', async () => {
    expect(slugs(await open('/categories/hats'))).toContain('boater');
  });

  it('is marked in the breadcrumbs and the navigation', async () => {
    const { $ } = await open('/categories/straw');
    expect(
      $('.breadcrumbs a')
        .map((_, link) => $(link).text())
        .get(),
    ).toEqual(['Home', 'Headwear', 'Hats', 'Straw']);
    expect($('.departments [aria-current]').text()).toBe('Headwear');
  });
});

describe('many products with one price', () => {
  it.each(['', 'price-asc', 'price-desc', 'newest', 'name', 'rating', 'popular'])(
    'each appear once over all pages, sorted by "%s"',
    async (sort) => {
      const pages = await Promise.all(
        [1, 2, 3].map((page) => open(`/categories/pins?sort=${sort}&page=${page}`)),
      );
      expect(pages.map((page) => slugs(page).length)).toEqual([24, 24, 12]);
      expect(new Set(pages.flatMap(slugs)).size).toBe(60);
    },
  );

  it('lead from a page past the last to the last, and read nonsense as the first', async () => {
    const redirect = await shop.visitor().agent.get('/categories/pins?sort=name&page=9').expect(302);
    expect(redirect.headers.location).toBe('/categories/pins?sort=name&page=3');
    expect(slugs(await open('/categories/pins?page=-1&page=x&sort=constructor'))[0]).toBe('pin-0');
  });
});

describe('a renamed slug', () => {
  const shop = useShop();
  beforeAll(() =>
    addProducts(shop, [{ name: 'Fez', categories: [{ department: 'Trimmings', names: ['Summer'] }] }]),
  );

  it.each([
    ['categories', sql`UPDATE categories SET slug = 'лето' WHERE slug = 'summer'`, 'summer', 'лето'],
    ['departments', sql`UPDATE departments SET slug = 'trim' WHERE slug = 'trimmings'`, 'trimmings', 'trim'],
    ['products', sql`UPDATE products SET slug = 'طربوش' WHERE slug = 'fez'`, 'fez', 'طربوش'],
  ])('leaves a 301 among %s', async (kind, rename, before, after) => {
    await shop.db.run(rename);
    const moved = `/${kind}/${encodeURIComponent(after)}?sort=name`;
    await shop.visitor().agent.get(`/${kind}/${before}?sort=name`).expect(301).expect('Location', moved);
    expect((await shop.visitor().get(moved)).status).toBe(200);
  });
});

describe('browsing', () => {
  it('sets no cookie and stores no session', async () => {
    for (const path of [
      '/',
      '/products',
      '/categories/hats',
      '/products/bowler',
      '/search?q=hat',
      '/cart',
      '/wishlist',
    ]) {
      expect((await open(path)).headers['set-cookie'], path).toBeUndefined();
    }
    expect(await shop.db.rows(sql`SELECT sid FROM sessions`)).toEqual([]);
  });

  it.each(['/nowhere', '/products/secret', '/categories/none', '/categories/hats/extra', '/products/a%00b'])(
    'finds a styled 404 at %s',
    async (path) => {
      const page = await open(path);
      expect(page.status).toBe(404);
      expect(page.text).toContain('We cannot find that page');
    },
  );
});
