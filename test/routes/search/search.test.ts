import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { addProducts } from '../../support/products.js';
import { searchPage, slugsFor, suggestionsFor } from '../../support/search.js';
import { useShop } from '../../support/shop.js';

const shop = useShop();
const find = (q: string, query = {}) => slugsFor(shop, q, query);
const colour = (name: string) => [{ name: 'Colour', values: [name] }];

beforeAll(async () => {
  await addProducts(shop, [
    { name: 'Walking Stick', description: 'Topped with a lantern.' },
    { name: 'Lantern' },
    {
      slug: 'both',
      name: `Lantern ${'very long name '.repeat(12)}`,
      description: 'A lantern for the porch.',
    },
    { name: 'Wool Blanket With Red Trim' },
    { name: 'Soft And Warm Red Wool Blanket' },
    { name: 'Red Gloves', attributes: colour('Crimson'), variants: [{ price: 500 }] },
    { name: 'Red Socks' },
    { name: 'Wool Socks' },
    { name: 'Alpaca Poncho', attributes: [{ name: 'Brand', values: ['Quillfeather'] }] },
    {
      name: 'Sash',
      categories: [{ department: 'Costume', names: ['Regalia', 'Ribbons'] }],
      tags: ['pageant'],
    },
    { name: 'Crème Pump' },
    { name: 'Suede Pumps' },
    { name: 'Striped T-Shirt' },
    { name: 'Plain Tshirt' },
    { name: 'Baggy T Shirt' },
    { name: 'Dress Shirt' },
    { name: 'Bolt 10mm' },
    { name: 'Washer 10 mm' },
    { name: 'Screw 10 Pack 4 mm' },
    { name: 'Plank 2.5 in. x 8 ft.' },
    { name: 'Camera G7' },
    { name: 'Sinker 7 g' },
    { name: 'Calendar 16-07' },
    { name: 'Brooch', variants: [{ sku: '16-07' }] },
    { name: 'AB Crystal' },
    { name: 'Tiara', variants: [{ sku: 'XXXX-AB-001' }] },
    { name: 'Cufflinks', variants: [{ sku: 'GLOVEZ' }] },
    { name: 'Men’s Waistcoat' },
    { name: 'Watering Can' },
    { name: 'The Who Poster' },
    { slug: 'chinese', name: '红色羊毛帽子' },
    { slug: 'japanese', name: 'レザーバッグ' },
    { slug: 'thai', name: 'หมวกสีแดง' },
    { slug: 'russian', name: 'Шляпа фетровая' },
    { name: 'Unreleased Zeppelin', published: false },
    ...Array.from({ length: 30 }, (_, n) => ({
      name: `Button ${n + 100}`,
      attributes: colour(n < 4 ? 'Teal' : 'Grey'),
    })),
  ]);
});

describe('a word in several places', () => {
  it('ranks name and description over name, and that over description, however long the name', async () => {
    expect(await find('lantern')).toEqual(['both', 'lantern', 'walking-stick']);
  });

  it.each([
    ['quillfeather', 'alpaca-poncho'],
    ['crimson', 'red-gloves'],
    ['ribbons', 'sash'],
    ['regalia', 'sash'],
    ['pageant', 'sash'],
  ])('finds %s in a brand, value, category, parent category or tag', async (q, slug) => {
    expect(await find(q)).toEqual([slug]);
  });
});

describe('several words', () => {
  it('puts a phrase in the name first, then scattered words, then partial matches under a heading', async () => {
    const page = await searchPage(shop, 'red wool');
    expect(page.slugs.slice(0, 2)).toEqual(['soft-and-warm-red-wool-blanket', 'wool-blanket-with-red-trim']);
    expect(page.slugs).toHaveLength(5);
    expect(page.$('.cards-heading').prevAll('[data-product]')).toHaveLength(2);
  });

  it('counts a rare word for more than a common one', async () => {
    expect((await find('button poncho'))[0]).toBe('alpaca-poncho');
  });

  it('can be forced to all words or any word', async () => {
    expect(await find('red wool', { mode: 'all' })).toHaveLength(2);
    const any = await searchPage(shop, 'red wool', { mode: 'any' });
    expect(any.slugs).toHaveLength(5);
    expect(any.$('.cards-heading')).toHaveLength(0);
  });

  it('takes quotes as a phrase', async () => {
    expect(await find('"red wool"')).toEqual(['soft-and-warm-red-wool-blanket']);
    expect(await find('“blanket with red”')).toEqual(['wool-blanket-with-red-trim']);
    expect(await find('"socks hats"')).toEqual([]);
  });

  it('says which words were used and which were ignored', async () => {
    const page = await searchPage(shop, 'the socks of wool', { mode: 'all' });
    expect(page.slugs).toEqual(['wool-socks']);
    expect(page.text).toContain('Words used: socks, wool. Common words ignored: the, of.');
  });

  it('keeps stop words that name goods, or that are all there is', async () => {
    expect(await find('socks can', { mode: 'all' })).toEqual([]);
    expect((await find('the who'))[0]).toBe('the-who-poster');
  });
});

describe('one thing written in different ways', () => {
  it.each([
    [
      ['pump', 'PUMPS'],
      ['creme-pump', 'suede-pumps'],
    ],
    [['creme', 'crème', 'cre\u0300me', 'CRÈME'], ['creme-pump']],
    [
      ['tshirt', 't-shirt', 't shirt', 'T-Shirts'],
      ['baggy-t-shirt', 'plain-tshirt', 'striped-t-shirt'],
    ],
    [
      ['10mm', '10 mm', '10 millimetres'],
      ['bolt-10mm', 'washer-10-mm'],
    ],
    [['2.5 inch', '2,5in', '8 feet'], ['plank-2-5-in-x-8-ft']],
    [['G7', 'g-7', 'Ｇ７'], ['camera-g7']],
    [['mens', "men's", 'men'], ['mens-waistcoat']],
    [['帽子', '羊毛帽'], ['chinese']],
    [['バッグ'], ['japanese']],
    [['หมวก', 'แดง'], ['thai']],
    [['шляпа'], ['russian']],
  ])('%j find the same products', async (queries, slugs) => {
    for (const q of queries) expect((await find(q)).sort(), q).toEqual(slugs);
  });
});

describe('a SKU', () => {
  it('comes before a name with the same characters', async () => {
    expect(await find('16-07')).toEqual(['brooch', 'calendar-16-07']);
  });

  it.each(['XXXX-AB', 'xxxx', 'XXXX-AB-0', 'xxxxab001', 'XXXX AB 001'])('is found first by %s', async (q) => {
    const page = await searchPage(shop, q);
    expect(page.slugs[0]).toBe('tiara');
    expect(page.text).not.toContain('Showing results for');
  });
});

describe('a misspelling', () => {
  it.each(['pnocho', 'ponco', 'ponchho', 'boncho', 'ponch'])('%s is corrected', async (q) => {
    const page = await searchPage(shop, q);
    expect(page.slugs).toEqual(['alpaca-poncho']);
    expect(page.$('h1').text()).toBe('Showing results for “poncho”');
  });

  it('can be searched as typed', async () => {
    const page = await searchPage(shop, 'pnocho');
    const typed = await shop.visitor().get(String(page.$('a:contains("Search instead")').attr('href')));
    expect(typed.$('[data-total]').attr('data-total')).toBe('0');
  });

  it('parts two words that ran together', async () => {
    expect((await searchPage(shop, 'socksred')).$('h1').text()).toBe('Showing results for “socks red”');
  });

  it.each(['glovez', '1000', 'G8', 'zeppelim', 'zeppelin', '"pnocho"'])('%s is left alone', async (q) => {
    expect((await searchPage(shop, q)).$('h1').text()).toBe(`Search for “${q}”`);
  });
});

describe('many results', () => {
  it('come once each over the pages', async () => {
    const slugs = [...(await find('button')), ...(await find('button', { page: 2 }))];
    expect([slugs.length, new Set(slugs).size]).toEqual([30, 30]);
  });

  it('can be filtered by a link that keeps the words', async () => {
    const option = (await searchPage(shop, 'buttom')).$('[data-facet="colour/teal"]');
    expect(option.attr('data-count')).toBe('4');
    const filtered = await shop.visitor().get(String(option.attr('href')));
    expect(filtered.$('[data-product]')).toHaveLength(4);
  });

  it('have a tab for categories', async () => {
    const tab = (await searchPage(shop, 'ribbon')).$('.search-tabs a:contains("Categories")');
    const page = await shop.visitor().get(String(tab.attr('href')));
    expect(page.$('.search-places a').attr('href')).toBe('/categories/ribbons');
  });
});

describe('a search that finds nothing', () => {
  it('offers the departments', async () => {
    const page = await searchPage(shop, 'qqqqqq');
    expect(page.status).toBe(200);
    expect(page.$('main a[href="/departments/headwear"]')).toHaveLength(1);
  });

  it('offers any word when all were asked for', async () => {
    expect((await searchPage(shop, 'poncho tiara', { mode: 'all' })).text).toContain(
      'Search for any of them',
    );
  });
});

describe('any text at all', () => {
  const pieces = [
    "'",
    '"',
    '\\',
    '&',
    '|',
    '!',
    ':*',
    '(',
    '<->',
    '%',
    '_',
    '#',
    '\0',
    ' ',
    '-',
    '/',
    '.',
    ',',
  ];
  const words = [
    'red',
    'the',
    '1',
    'é',
    '帽',
    '🎩',
    '\u0301',
    'ß',
    '½',
    'ﷺ',
    'İ',
    'constructor',
    'NULL',
    '{}',
  ];

  it('gets a page and suggestions', async () => {
    const text = fc.string({
      unit: fc.oneof(fc.constantFrom(...pieces, ...words), fc.string({ unit: 'binary', maxLength: 1 })),
      maxLength: 14,
    });
    await fc.assert(
      fc.asyncProperty(text, async (q) => {
        for (const path of ['/search', '/search/suggestions']) {
          expect((await shop.visitor().agent.get(path).query({ q })).status).toBe(200);
        }
      }),
      { seed: 3, numRuns: 80 },
    );
  });

  it('stays text in the page', async () => {
    const page = await searchPage(shop, '<img src=x> "socks');
    expect(page.$('main img[src=x]')).toHaveLength(0);
    expect(page.$('[name=q]').val()).toBe('<img src=x> "socks');
  });

  it('says so when it has more words than are read', async () => {
    expect((await searchPage(shop, `${'red '.repeat(30)}`)).text).toContain(
      'Only the first 24 words were read.',
    );
  });

  it('is refused past 200 characters', async () => {
    expect((await searchPage(shop, 'a'.repeat(200))).status).toBe(200);
    const page = await searchPage(shop, 'a'.repeat(201));
    expect([page.status, page.text]).toEqual([400, expect.stringContaining('at most 200 characters')]);
  });
});

describe('suggestions', () => {
  it('complete the last word, with categories before products', async () => {
    expect(await suggestionsFor(shop, 'ribb')).toEqual(['/categories/ribbons', '/products/sash']);
    expect(await suggestionsFor(shop, 'wool so')).toContain('/products/wool-socks');
  });

  it('put names first', async () => {
    expect(await suggestionsFor(shop, 'lant')).toEqual([
      '/products/both',
      '/products/lantern',
      '/products/walking-stick',
    ]);
  });

  it('bear a misspelling and find a SKU', async () => {
    expect(await suggestionsFor(shop, 'alpcaa pon')).toEqual(['/products/alpaca-poncho']);
    expect(await suggestionsFor(shop, 'xxxx-a')).toEqual(['/products/tiara']);
  });

  it('never show a draft', async () => {
    expect(await suggestionsFor(shop, 'zepp')).toEqual([]);
  });
});
