import sql from 'sql-template-tag';
import { beforeAll, describe, expect, it } from 'vitest';
import { addProducts } from '../../support/products.js';
import { searchPage, slugsFor, suggestionsFor } from '../../support/search.js';
import { useShop } from '../../support/shop.js';

const shop = useShop();
const inCategory = (name: string) => ({ categories: [{ department: 'Market', names: [name] }] });
const garment = (name: string, size: string, price: number) => ({
  name,
  attributes: [{ name: 'Size', values: [size] }],
  variants: [{ price }],
});
const follow = (href: string | undefined) => shop.visitor().get(String(href));
const slugsOn = ({ $ }: Awaited<ReturnType<typeof follow>>) =>
  $('[data-product]')
    .toArray()
    .map((card) => card.attribs['data-product']);

beforeAll(() =>
  addProducts(shop, [
    { name: 'Tomato Ketchup', description: 'Made of ripe tomatoes.', ...inCategory('Sauces') },
    { name: 'Heirloom Tomatoes - Loose, Grown Outdoors', ...inCategory('Vegetables') },
    { name: 'Case for Phone', ...inCategory('Gadgets') },
    { name: 'Phone Stand', ...inCategory('Gadgets') },
    { name: 'Slim Folding Phone Black with Charger', ...inCategory('Gadgets') },
    { name: 'Lamp Oil', ...inCategory('Fuel') },
    { name: 'Lamp Aurora', ...inCategory('Lamps & Shades') },
    { name: 'City Bike Rack', description: 'Fits any bike.', ...inCategory('Bike Racks') },
    { name: 'Roosevelt', ...inCategory('Fixed Gear Bikes') },
    { name: 'Painting Apron' },
    { name: 'Thick Paint Stirrer' },
    garment('Black Dress', 'M', 8000),
    garment('Long Black Dress', 'L', 4000),
    garment('Black Top', 'M', 500),
    garment('Blue Dress', 'M', 600),
    ...Array.from({ length: 12 }, (_, n) => ({ name: `Brass Button ${n}` })),
    { name: 'Brass Bell' },
  ]),
);

describe('a product that is the thing sought', () => {
  it.each([
    ['tomatoes', 'heirloom-tomatoes-loose-grown-outdoors'],
    ['phone', 'slim-folding-phone-black-with-charger'],
    ['lamp', 'lamp-aurora'],
    ['bike', 'roosevelt'],
    ['paint', 'thick-paint-stirrer'],
  ])('comes first for %s', async (q, slug) => {
    expect((await slugsFor(shop, q))[0]).toBe(slug);
  });
});

describe('a search with full and partial matches', () => {
  it('counts, filters and sorts the full ones alone', async () => {
    const { $ } = await searchPage(shop, 'black dress');
    expect($('[data-total]').attr('data-total')).toBe('2');
    expect($('[data-facet="size/m"]').attr('data-count')).toBe('1');
    expect(slugsOn(await follow($('[data-facet="size/m"]').attr('href')))).toEqual(['black-dress']);
    expect(await slugsFor(shop, 'black dress', { sort: 'price-asc' })).toEqual([
      'long-black-dress',
      'black-dress',
    ]);
  });

  it('shows partial ones under a heading only to fill a short page', async () => {
    const few = await searchPage(shop, 'black dress');
    expect(few.$('.cards-heading').nextAll('[data-product]')).toHaveLength(3);
    expect(await slugsFor(shop, 'black dress', { size: 3 })).toHaveLength(3);
    const many = await searchPage(shop, 'brass button');
    expect(many.slugs).toHaveLength(12);
    expect(slugsOn(await follow(many.$('.search-further a').attr('href')))).toContain('brass-bell');
  });

  it('keeps its filters and order in another mode', async () => {
    const { $ } = await follow('/search/filter/size/m?q=black+dress&sort=price-asc');
    const any = await follow($('.search-modes a:contains("Any word")').attr('href'));
    expect(slugsOn(any)).toEqual(['black-top', 'blue-dress', 'black-dress']);
    const all = await follow(any.$('.search-modes a[href*="mode=all"]').attr('href'));
    expect(slugsOn(all)).toEqual(['black-dress']);
  });

  it('filters the partial ones when no product has all of the words', async () => {
    expect(slugsOn(await follow('/search/filter/size/l?q=dress+ketchup'))).toEqual(['long-black-dress']);
  });
});

describe('a price among the words', () => {
  it('becomes a filter, with a chip that removes it', async () => {
    const page = await searchPage(shop, 'black dress under $50');
    expect(page.slugs).toEqual(['long-black-dress']);
    const without = await follow(page.$('[data-removes="price/..50"]').attr('href'));
    expect(without.$('[data-total]').attr('data-total')).toBe('2');
    expect(without.$('[data-removes]')).toHaveLength(0);
  });

  it('stays when another filter is ticked', async () => {
    const { $ } = await searchPage(shop, 'dress under 50');
    expect(slugsOn(await follow($('[data-facet="size/m"]').attr('href')))).toEqual(['blue-dress']);
  });

  it('stays on the way to the other tabs and back', async () => {
    const { $ } = await searchPage(shop, 'hats under 50');
    expect(
      $('.search-tabs a')
        .toArray()
        .map(({ attribs }) => attribs.href),
    ).toEqual(['/search/filter/price/..50?q=hats', '/search?q=hats+under+50&kind=categories']);
  });

  it('gives way to a ready-made range that is ticked', async () => {
    await shop.db.run(sql`
      INSERT INTO attribute_values (type_id, slug, name, upper_bound)
      SELECT id, 'cheap', 'Cheap', 1500 FROM attribute_types WHERE field = 'price'`);
    const { $ } = await searchPage(shop, 'dress under 50');
    expect($('[data-facet="price/cheap"]').attr('href')).toBe('/search/filter/price/cheap?q=dress');
  });

  it('can be searched for as words', async () => {
    const { $ } = await searchPage(shop, 'dress under 50');
    const typed = await follow($('a:contains("Search instead")').attr('href'));
    expect(typed.text).toContain('Words used: dress, under, 50.');
  });

  it.each([
    ['/search?q=under+50', '/products/filter/price/..50'],
    [
      '/search/filter/size/m?q=dress+over+20&sort=name',
      '/search/filter/size/m/filter/price/20..?q=dress&sort=name',
    ],
  ])('leads from %s to %s', async (from, to) => {
    expect((await shop.visitor().agent.get(from)).headers.location).toBe(to);
  });

  it('narrows the suggestions', async () => {
    expect(await suggestionsFor(shop, 'dress under 10')).toEqual(['/products/blue-dress']);
  });
});
