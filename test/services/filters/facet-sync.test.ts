import sql from 'sql-template-tag';
import { afterEach, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { MAX_AWAITED_PRODUCTS } from '../../../src/services/filters/facet-sync.js';
import { facetCounts, listedSlugs, listedTotal } from '../../support/listing-page.js';
import { addProducts } from '../../support/products.js';
import { useShop } from '../../support/shop.js';

const shop = useShop();
const RED_HATS = '/categories/hats/filter/colour/red?sort=name';

beforeAll(() =>
  addProducts(
    shop,
    Object.entries({
      Fez: ['Red S', 'Blue M'],
      Beret: ['Red M'],
      Boater: ['Blue S'],
    }).map(([name, variants]) => ({
      name,
      optionNames: ['Colour', 'Size'],
      variants: variants.map((options) => ({ options: options.split(' ') })),
    })),
  ),
);

afterEach(() => vi.restoreAllMocks());

/** Holds back the shop's queries that mention any of `words`, each until its word is released or the test ends. */
function holdQueries(...words: string[]) {
  const releases = new Map<string, () => void>();
  const gates = words.map((word) => ({
    word,
    opened: new Promise<void>((resolve) => releases.set(word, resolve)),
  }));
  const held: string[] = [];
  const sent: string[] = [];
  for (const method of ['one', 'rows'] as const) {
    const send = shop.db[method];
    vi.spyOn(shop.db, method).mockImplementation(async (query) => {
      sent.push(query.text);
      for (const { word, opened } of gates.filter(({ word }) => query.text.includes(word))) {
        held.push(word);
        await opened;
      }
      return send(query);
    });
  }
  onTestFinished(async () => {
    for (const release of releases.values()) release();
    await shop.services.listings.warm();
  });
  return {
    release: (word: string) => releases.get(word)?.(),
    heldFor: (word: string) => held.filter((each) => each === word).length,
    sentWith: (word: string) => sent.filter((text) => text.includes(word)).length,
  };
}

const INDEX_READ = 'string_agg(coalesce(facts';
const SQL_LISTING = 'product_categories WHERE category_id = ANY';

const askForEverythingAgain = () =>
  shop.db.run(sql`UPDATE revisions SET token = DEFAULT WHERE subject = 'listings'`);

/** A deleted product leaves such a row behind, which the index has to read. */
const deleteManyProducts = () =>
  shop.db.run(sql`
    INSERT INTO listings (product_id, live)
    SELECT (SELECT max(product_id) FROM listings) + n, false FROM generate_series(1, ${MAX_AWAITED_PRODUCTS + 1}) n`);

async function expectRedHats(path = RED_HATS) {
  const page = await shop.visitor().get(path);
  expect([listedSlugs(page), listedTotal(page)]).toEqual([['beret', 'fez'], 2]);
  expect(facetCounts(page)).toMatchObject({ 'colour/red': 2, 'colour/blue': 2, 'size/s': 1, 'size/m': 1 });
}

describe.each([
  ['the whole catalogue, as after a restore', askForEverythingAgain],
  ['a large part of the catalogue', deleteManyProducts],
])('an index that is loading %s', (_, change) => {
  it('leaves listings to SQL, and takes over once it is loaded', async () => {
    const queries = holdQueries(INDEX_READ);
    await change();
    await expectRedHats();
    await expectRedHats('/products/filter/colour/red?sort=name');
    await expectRedHats('/search/filter/colour/red?q=hats&sort=name');
    expect(queries.heldFor(INDEX_READ)).toBeGreaterThan(0);

    queries.release(INDEX_READ);
    await shop.services.listings.warm();
    const bySql = queries.sentWith(SQL_LISTING);
    await expectRedHats();
    expect(queries.sentWith(SQL_LISTING)).toBe(bySql);
  });
});

describe('a crowd that arrives while the index is loading', () => {
  it('runs two queries at a time, and is answered by the index if that is ready first', async () => {
    const queries = holdQueries(INDEX_READ, SQL_LISTING);
    const list = vi.spyOn(shop.services.listings, 'list');
    await askForEverythingAgain();
    const crowd = Promise.all(Array.from({ length: 20 }, () => expectRedHats()));
    await expect.poll(() => list.mock.calls.length).toBe(20);
    expect((await shop.visitor().get('/products/fez')).status).toBe(200);

    queries.release(INDEX_READ);
    await crowd;
    queries.release(SQL_LISTING);
    await expectRedHats();
    expect(queries.heldFor(SQL_LISTING)).toBe(2);
  });
});

describe('an index that has one edit to read', () => {
  it('is waited for', async () => {
    await expectRedHats();
    await shop.services.listings.warm();
    const queries = holdQueries(INDEX_READ);
    await shop.db.run(sql`UPDATE variants SET price = price + 1 WHERE id = (SELECT min(id) FROM variants)`);
    const answered = expectRedHats();
    await expect.poll(() => queries.heldFor(INDEX_READ)).toBe(1);
    queries.release(INDEX_READ);
    await answered;
    expect(queries.sentWith(SQL_LISTING)).toBe(0);
  });
});
