import sql from 'sql-template-tag';
import { beforeAll, describe, expect, it } from 'vitest';
import { shopSettings } from '../../../src/domain/settings/shop.js';
import { saveSettings } from '../../../src/repositories/settings/settings.js';
import { addProducts } from '../../support/products.js';
import { searchPage, slugsFor } from '../../support/search.js';
import { useShop } from '../../support/shop.js';

const named = (...names: string[]) => names.map((name) => ({ name }));

describe('an English shop', () => {
  const shop = useShop();

  beforeAll(() =>
    addProducts(shop, [
      ...named(
        'Chaap Rice',
        'Collar',
        'Tea Leaves',
        'Rye Loaf',
        'Oak Bookshelves',
        'Grey Scarf',
        'Chef Knife',
      ),
      ...named('Boiled Tumeric Root', ...[1, 2, 3, 4, 5].map((n) => `Turmeric ${n}`)),
      ...named('Desert Boot', ...[1, 2, 3, 4, 5].map((n) => `Dessert ${n}`)),
      { name: 'Cuff', description: 'In blak, by Brax.' },
      ...named(...[1, 2, 3, 4, 5].map((n) => `Black Brad ${n}`)),
      ...named('Pipe Wrench', 'Pine Shelf', 'Pine Table'),
      { name: 'Dress', description: 'For wearing, if you like.' },
    ]),
  );

  it.each(['cheap rice', 'dress for a wedding', '500 dollars', 'nyke', 'lyke'])(
    'leaves %s as it is',
    async (q) => {
      expect((await searchPage(shop, q)).$('h1').text()).toBe(`Search for “${q}”`);
    },
  );

  it('asks when an ordinary word is near to one of its own', async () => {
    const link = (await searchPage(shop, 'dollar')).$('.search-head a:contains("Did you mean “collar”?")');
    const page = await shop.visitor().get(String(link.attr('href')));
    expect(page.$('[data-product]').attr('data-product')).toBe('collar');
  });

  it('prefers the correction that goes with the other words', async () => {
    expect((await searchPage(shop, 'pibe wrench')).$('h1').text()).toContain('“pipe wrench”');
  });

  it('adds the common spelling to a stray one, after it, and says so', async () => {
    const page = await searchPage(shop, 'tumeric');
    expect([page.slugs.length, page.slugs[0]]).toEqual([6, 'boiled-tumeric-root']);
    expect(page.text).toContain('Results for “turmeric” are included.');
    expect(await slugsFor(shop, 'tumeric', { exact: 1 })).toEqual(['boiled-tumeric-root']);
    expect(await slugsFor(shop, 'desert')).toEqual(['desert-boot']);
  });

  it('does so for a short word only if it is a slip', async () => {
    expect(await slugsFor(shop, 'blak brad', { mode: 'all' })).toHaveLength(5);
    expect((await searchPage(shop, 'blak')).text).toContain('Results for “black” are included.');
    expect(await slugsFor(shop, 'brax')).toEqual(['cuff']);
  });

  it.each([
    ['loaves', 'rye-loaf'],
    ['knives', 'chef-knife'],
    ['leaf', 'tea-leaves'],
    ['bookshelf', 'oak-bookshelves'],
    ['gray scarves', 'grey-scarf'],
  ])('finds %s in another form', async (q, slug) => {
    expect(await slugsFor(shop, q, { mode: 'all', exact: 1 })).toEqual([slug]);
  });
});

describe('a shop whose language has no list of ordinary words', () => {
  const shop = useShop();

  beforeAll(async () => {
    await saveSettings(shop.db, shopSettings, { locale: 'de-DE' });
    await shop.runJobs();
    const jugs = [1, 2, 3, 4, 5].map((n) => `Kanne ${n}`);
    await addProducts(shop, named('Hose', 'Mantel Wolle', 'Pullover', 'Tanne', ...jugs));
    await shop.services.revisions.refresh();
  });

  it.each([
    ['Dose', 'hose'],
    ['Mandel', 'mantel'],
  ])('only asks whether %s is %s', async (q, guess) => {
    const { reading, ids } = await shop.services.search.find(q);
    expect([reading.corrected, reading.suggested, ids.length]).toEqual([undefined, guess, 0]);
  });

  it.each([
    ['Mnatel', 'mantel'],
    ['Pullower', 'pullover'],
    ['Mandel Wolle', 'mantel Wolle'],
  ])('replaces %s by %s', async (q, corrected) => {
    expect((await shop.services.search.find(q)).reading.corrected).toBe(corrected);
  });

  it('does not take a rare word for a misspelling of a common one', async () => {
    expect(await slugsFor(shop, 'Tanne')).toEqual(['tanne']);
  });
});

describe('a shop whose language joins its compounds', () => {
  const shop = useShop();

  it.each([
    ['de-DE', 'Jacke', 'Lederjacke', 'Jackenhalter'],
    ['de-DE', 'Schraube', 'Holzschrauben', 'Schraubendreher'],
    ['nl-NL', 'jas', 'Regenjassen', 'Jas haak'],
    ['de-DE', 'Tisch', 'Esstisch Eiche', 'Tischdecke'],
    ['nl-NL', 'schroef', 'Houtschroeven', 'Doos voor schroef'],
    ['nl-NL', 'glas', 'Wijnglazen', 'Doek voor glazen'],
    ['nl-NL', 'jassen', 'Regenjas', 'Haak voor jassen'],
    ['sv-SE', 'cykel', 'Barncyklar', 'Korg för cykel'],
    ['sv-SE', 'cyklar', 'Barncykel', 'Korg för cykel'],
    ['sv-SE', 'jacka', 'Skinnjackor', 'Krok för jacka'],
    ['da-DK', 'skrue', 'Træskruer', 'Skruetrækker'],
    ['nb-NO', 'jakke', 'Regnjakke', 'Jakkeknagg'],
  ])('in %s, %s finds %s before %s', async (locale, q, kind, other) => {
    await shop.db.run(sql`DELETE FROM products`);
    await saveSettings(shop.db, shopSettings, { locale });
    await shop.runJobs();
    const products = await addProducts(shop, named(other, kind));
    expect(await slugsFor(shop, q, { exact: 1 })).toEqual(products.map(({ slug }) => slug).reverse());
  });

  it('takes no mere ending for a part', async () => {
    await saveSettings(shop.db, shopSettings, { locale: 'de-DE' });
    await shop.runJobs();
    await addProducts(shop, [{ name: 'Hocker', description: 'Sehr praktisch.' }, { name: 'Esstisch' }]);
    expect(await slugsFor(shop, 'Tisch')).toEqual(['esstisch']);
  });

  it('takes no end of another word for a part', async () => {
    await saveSettings(shop.db, shopSettings, { locale: 'de-DE' });
    await shop.runJobs();
    await addProducts(shop, [
      { name: 'Basmatireis', description: 'Reis aus Indien.' },
      { name: 'Sparschwein', description: 'Für alle, die Schweine mögen.' },
      { name: 'Erdbeereis', description: 'Mit Erdbeeren.' },
      { name: 'Rotwein' },
    ]);
    expect(await slugsFor(shop, 'Eis')).toEqual(['erdbeereis']);
    expect(await slugsFor(shop, 'Wein')).toEqual(['rotwein']);
    expect(await slugsFor(shop, 'Reis')).toContain('basmatireis');
  });
});
