import sql from 'sql-template-tag';
import { beforeAll, describe, expect, it } from 'vitest';
import { addProduct, addProducts } from '../../support/products.js';
import { useShop } from '../../support/shop.js';

const SITE = 'https://hats.example';
const shop = useShop({ BASE_URL: SITE });
const open = (path: string) => shop.visitor().get(path);

beforeAll(async () => {
  const { id } = await addProduct(shop, {
    name: 'Fez </script>',
    slug: 'феска',
    summary: 'Red & "tall"',
    attributes: [{ name: 'Brand', values: ['Tassel'] }],
    optionNames: ['Colour'],
    variants: [
      { options: ['Red'], price: 2150 },
      { options: ['Black'], stock: 0 },
    ],
  });
  await shop.db.run(sql`INSERT INTO product_scores VALUES (${id}, 2, 9, 0)`);
  await shop.db.run(sql`SELECT setval('products_id_seq', 35000)`);
  await addProducts(shop, [
    { name: 'Boater' },
    { name: 'Draft', published: false, categories: [{ department: 'Stage', names: ['Masks'] }] },
  ]);
});

describe('a product page', () => {
  const path = `/products/${encodeURIComponent('феска')}`;

  it('has one canonical address, a description and a preview', async () => {
    const { $ } = await open(`${path}?variant=2&from=/products`);
    expect($('[rel=canonical]').attr('href')).toBe(SITE + path);
    expect($('[name=description]').attr('content')).toBe('Red & "tall"');
    expect($('[property="og:title"]').attr('content')).toBe('Fez </script> (Black)');
  });

  it('describes its variants, rating and breadcrumbs as JSON-LD', async () => {
    const { $ } = await open(path);
    const [product, breadcrumbs] = $('[type="application/ld+json"]')
      .toArray()
      .map((script) => JSON.parse($(script).text()));
    expect(product).toMatchObject({
      name: 'Fez </script>',
      brand: { name: 'Tassel' },
      aggregateRating: { ratingValue: 4.5, ratingCount: 2 },
      '@type': 'ProductGroup',
      variesBy: ['https://schema.org/color'],
      hasVariant: [
        {
          color: 'Red',
          offers: { price: '21.50', priceCurrency: 'USD', availability: 'https://schema.org/InStock' },
        },
        {
          color: 'Black',
          offers: {
            url: `${SITE}${path}?variant=2`,
            price: '10.00',
            availability: 'https://schema.org/OutOfStock',
          },
        },
      ],
    });
    expect(breadcrumbs.itemListElement).toMatchObject([
      { name: 'Headwear' },
      { name: 'Hats' },
      { item: SITE + path },
    ]);
  });
});

describe('a filtered link', () => {
  it('previews with its filters, and stays out of the index', async () => {
    const { $ } = await open('/categories/hats/filter/brand/tassel/filter/colour/red');
    expect($('[property="og:title"]').attr('content')).toBe('Hats: Tassel, Red');
    expect($('title').text()).toBe('Hats: Tassel, Red · Haberdash');
    expect($('[name=robots]').attr('content')).toBe('noindex');
    expect((await open('/categories/hats')).$('[name=robots]')).toHaveLength(0);
    expect((await open('/robots.txt')).html).toContain('Disallow: /*/filter/*/filter/');
  });
});

describe('the sitemap index', () => {
  const locations = async (path: string) => {
    const { text } = await shop.visitor().agent.get(path).buffer().expect('Content-Type', /xml/);
    return [...text.matchAll(/<loc>(.*?)<\/loc>/g)].map((match) => String(match[1]).replace(SITE, ''));
  };

  it('leads to every published product, past gaps in the ids, and to the sections that hold one', async () => {
    const sitemaps = await locations('/sitemap.xml');
    expect(sitemaps).toEqual(['/sitemap-shop.xml', '/sitemap-products-1.xml', '/sitemap-products-4.xml']);
    expect((await Promise.all(sitemaps.map(locations))).flat().map(decodeURIComponent)).toEqual([
      '/',
      '/products',
      '/departments/headwear',
      '/categories/hats',
      '/products/феска',
      '/products/boater',
    ]);
  });
});
