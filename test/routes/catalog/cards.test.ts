import sql from 'sql-template-tag';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { shopSettings } from '../../../src/domain/settings/shop.js';
import { saveSettings } from '../../../src/repositories/settings/settings.js';
import { facetCounts, listedSlugs } from '../../support/listing-page.js';
import { addProducts } from '../../support/products.js';
import { useShop } from '../../support/shop.js';
import type { Page } from '../../support/visitor.js';

const shop = useShop();
const open = (path: string) => shop.visitor().get(path);
const cardOf = ({ $ }: Page, slug: string) => $(`[data-product=${slug}]`);
const prices = ({ $ }: Page) =>
  $('[data-product]')
    .toArray()
    .map(({ attribs }) => [attribs['data-product'], Number(attribs['data-price'])]);
const RED_PICTURE = 'b'.repeat(32);
const topper = { blackS: 0, blackL: 0, redS: 0, blueL: 0, redL: 0 };

beforeAll(async () => {
  const products = await addProducts(shop, [
    {
      name: 'Beret',
      featuredOnFront: true,
      optionNames: ['Size'],
      variants: [
        { options: ['S'], price: 7000 },
        { options: ['L'], price: 7000, stock: 0 },
      ],
    },
    {
      name: 'Topper',
      attributes: [{ name: 'Brand', values: ['Zenith'] }],
      optionNames: ['Colour', 'Size'],
      variants: [
        { options: ['Black', 'S'], price: 2400 },
        { options: ['Black', 'L'], price: 9000 },
        { options: ['Red', 'S'], price: 2600 },
        { options: ['Blue', 'L'], price: 9000, stock: 0, sku: 'TOP-BLUE-L' },
        { options: ['Red', 'L'], sku: 'TOP-RED-L', price: 9500, salePrice: 8500 },
      ],
    },
    {
      name: 'Cloche',
      optionNames: ['Size'],
      variants: [
        { options: ['S'], price: 500, stock: 0 },
        { options: ['L'], price: 20_000 },
      ],
    },
    { name: 'Fez', optionNames: ['Size'], variants: [{ options: ['L'], price: 6000 }] },
    { name: 'Boater', featuredOnFront: true, variants: [{ price: 30_000, stock: 0 }] },
  ]);
  const [blackS, blackL, redS, blueL, redL] = products[1]?.variantIds ?? [];
  Object.assign(topper, { blackS, blackL, redS, blueL, redL });
  await shop.db.run(sql`
    WITH added AS (
      INSERT INTO pictures (product_id, key, width, height, position)
      VALUES (${products[1]?.id}, ${'a'.repeat(32)}, 800, 800, 0), (${products[1]?.id}, ${RED_PICTURE}, 800, 800, 1)
      RETURNING id, key)
    UPDATE variants SET picture_id = added.id FROM added
    WHERE key = ${RED_PICTURE} AND variants.id IN (${redS}, ${redL})`);
});

describe('a card under Red and L', () => {
  const RED_L = '/categories/hats/filter/colour/red/filter/size/l';

  it('has that variant’s picture, price, badge and link, as does the chat preview', async () => {
    const page = await open(RED_L);
    const card = cardOf(page, 'topper');
    expect(card.data()).toMatchObject({ variant: topper.redL, price: 8500, available: true });
    expect(card.find('.price').text()).toMatch(/^\s*\$85\.00\s+Was \$95\.00/);
    expect(card.find('.badge').text()).toBe('Sale');
    expect(card.find('a').attr('href')).toBe(`/products/topper?variant=${topper.redL}`);
    expect(card.find('img').attr('src')).toContain(RED_PICTURE);
    expect(page.$('[property="og:image"]').attr('content')).toContain(RED_PICTURE);
  });

  it('adds that variant to the cart', async () => {
    const visitor = shop.visitor();
    await visitor.submit(await visitor.get(RED_L), '[data-product=topper] form');
    expect((await visitor.get('/cart')).$('[data-line=topper]').text()).toMatch(/Red.*L.*\$85\.00/s);
  });

  it('shows the brand, and swatches that keep the size', async () => {
    const card = cardOf(await open(RED_L), 'topper');
    expect(card.find('.card-brand').text()).toBe('Zenith');
    expect(
      card
        .find('.card-swatches a')
        .toArray()
        .map(({ attribs }) => [attribs.title, attribs.href]),
    ).toEqual([
      ['Red', `/products/topper?variant=${topper.redL}`],
      ['Black', `/products/topper?variant=${topper.blackL}`],
      ['Blue', `/products/topper?variant=${topper.blueL}`],
    ]);
    expect(card.find('.sold-out').attr('aria-label')).toBe('Topper, Blue, Sold out');
  });
});

describe('a suggestion', () => {
  it.each([
    ['red topper', 'redS'],
    ['TOP-RED-L', 'redL'],
    ['topper over 88', 'blackL'],
  ] as const)('for %j leads to the variant %s', async (q, variant) => {
    const { $ } = await open(`/search/suggestions?q=${encodeURIComponent(q)}`);
    expect($('[href^="/products/"]').attr('href')).toBe(`/products/topper?variant=${topper[variant]}`);
  });
});

describe('a card that leaves a choice', () => {
  it('leads to the product rather than adding a guess', async () => {
    const card = cardOf(await open('/categories/hats/filter/colour/red'), 'topper');
    expect([card.find('form').length, card.find('.price').text().trim()]).toEqual([0, 'From $26.00']);
  });
});

describe('cheapest first', () => {
  it('goes by the price that passed', async () => {
    expect(prices(await open('/products/filter/price/50..100/filter/size/l?sort=price-asc'))).toEqual([
      ['fez', 6000],
      ['beret', 7000],
      ['topper', 8500],
    ]);
  });

  it('passes over a cheap variant that is sold out', async () => {
    expect(prices(await open('/products?sort=price-asc'))).toEqual([
      ['topper', 2400],
      ['fez', 6000],
      ['beret', 7000],
      ['cloche', 20_000],
      ['boater', 30_000],
    ]);
  });
});

describe('a product that is sold out in the ticked size', () => {
  const LARGE = '/categories/hats/filter/size/l';

  it('is marked, comes last and cannot be added', async () => {
    const page = await open(LARGE);
    expect(listedSlugs(page)).toEqual(['topper', 'cloche', 'fez', 'beret']);
    const card = cardOf(page, 'beret');
    expect([card.data('available'), card.find('.badge').text(), card.find('form').length]).toEqual([
      false,
      'Sold out',
      0,
    ]);
  });

  it('is left out, with all else that is sold out, if the owner hides it', async () => {
    await saveSettings(shop.db, shopSettings, { hideSoldOut: true });
    onTestFinished(() => saveSettings(shop.db, shopSettings, { hideSoldOut: false }));
    expect(listedSlugs(await open(LARGE))).toEqual(['topper', 'cloche', 'fez']);
    expect(facetCounts(await open('/products'))).toMatchObject({ 'size/l': 3, 'size/s': 2 });
    expect(listedSlugs(await open('/'))).toEqual(['beret']);
    expect(listedSlugs(await open('/search?q=boater'))).toEqual([]);
    expect(listedSlugs(await open('/search?q=TOP-BLUE-L'))).toEqual([]);
    expect((await open(LARGE)).$('[title=Blue]')).toHaveLength(0);
    expect((await open('/search/suggestions?q=boater')).html).not.toContain('/products/boater');
    expect((await open('/products/boater')).status).toBe(200);
  });
});
