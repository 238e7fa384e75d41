import fc from 'fast-check';
import sql from 'sql-template-tag';
import { beforeAll, describe, expect, it } from 'vitest';
import { findMatches } from '../../../src/repositories/search/matches.js';
import { findBacklog, loadListedLexemes } from '../../../src/repositories/search/word-lists.js';
import { interpret } from '../../../src/services/search/interpret.js';
import { makeWordLists, renewWordLists } from '../../../src/services/search/word-lists.js';
import { addProduct, addProducts } from '../../support/products.js';
import { searchPage } from '../../support/search.js';
import { useShop } from '../../support/shop.js';

describe('a catalogue with lists of some words, under random edits', () => {
  const shop = useShop();
  const WORDS = ['felt', 'straw', 'back', 'pack', 'backpack', 'the', '10', 'mm', 'trilby', 'fedora'];
  const words = (maxLength: number) =>
    fc.array(fc.constantFrom(...WORDS), { minLength: 1, maxLength }).map((some) => some.join(' '));
  const twice = words(1).map((word) => `${word} ${word}`);
  const product = fc.record({
    slug: fc.nat(24).map((number) => `item-${number}`),
    name: fc.oneof(words(3), twice),
    description: words(3),
    tags: fc.subarray(WORDS, { maxLength: 1 }),
    published: fc.constantFrom(true, true, true, false),
    variants: fc.constantFrom('', '', '', 'FELT', 'FELT-10').map((sku) => [{ sku }]),
  });
  const query = fc.record({
    text: fc.oneof(
      words(1),
      words(3),
      twice,
      words(2).map((text) => `"${text}"`),
    ),
    mode: fc.constantFrom(undefined, 'all', 'any' as const),
  });
  const step = fc.record({
    written: fc.uniqueArray(product, { minLength: 1, maxLength: 8, selector: ({ slug }) => slug }),
    deleted: fc.nat(60),
    listed: fc.option(fc.subarray([...WORDS, 'trilbi'], { minLength: 6 }), { freq: 2 }),
    queries: fc.array(query, { minLength: 8, maxLength: 8 }),
  });

  beforeAll(() => shop.db.run(sql`INSERT INTO synonyms (phrases) VALUES ('{trilby, fedora, felt back}')`));

  it('gives the same matches in the same order as reading every document does', async () => {
    const { db, revisions, search } = shop.services;
    let answeredByLists = 0;
    await fc.assert(
      fc.asyncProperty(step, async ({ written, deleted, listed, queries }) => {
        await addProducts(shop, written);
        await db.run(sql`DELETE FROM products WHERE slug = ${`item-${deleted}`}`);
        // Refreshing first leaves the process believing in the former lists, as it may for a moment.
        await revisions.refresh();
        if (listed) await makeWordLists(db, listed);
        for (const { text, mode } of queries) {
          const { ranking } = await interpret(db, search.lexicon, text, { correct: false });
          if (!ranking?.wordLists) continue;
          const expected = await findMatches(db, { ...ranking, wordLists: undefined }, mode);
          expect(await findMatches(db, ranking, mode), text).toEqual(expected);
          if (expected.ids.length > 0) answeredByLists++;
        }
      }),
      { seed: 16, numRuns: 40, endOnFailure: true },
    );
    expect(answeredByLists).toBeGreaterThan(100);
  });
});

describe('a large import', () => {
  const shop = useShop();
  const total = async (q: string) => (await searchPage(shop, q)).$('[data-total]').attr('data-total');

  beforeAll(async () => {
    const sketches = Array.from({ length: 1100 }, (_, at) => ({
      slug: `item-${at}`,
      name: at < 1050 ? 'Bonnet' : 'Turban',
    }));
    await addProducts(shop, sketches);
  });

  it('is listed by a job of its own, and is searched exactly through small and large edits', async () => {
    await renewWordLists(shop.db, shop.services.search.lexicon, { waitForPause: true });
    expect((await findBacklog(shop.db)).size).toBe(1100);

    await shop.runJobs();
    expect([...(await loadListedLexemes(shop.db))].sort()).toEqual(['bonnet', 'hat']);
    expect((await findBacklog(shop.db)).size).toBe(0);
    expect([await total('bonnet'), await total('turban')]).toEqual(['1050', '50']);

    await addProduct(shop, { slug: 'item-0', name: 'Turban' });
    await renewWordLists(shop.db, shop.services.search.lexicon, { waitForPause: false });
    expect((await findBacklog(shop.db)).size).toBeGreaterThan(0);
    expect([await total('bonnet'), await total('turban')]).toEqual(['1049', '51']);

    await shop.db.run(sql`INSERT INTO search_backlog SELECT array_fill(1, '{6000}')`);
    await shop.db.run(sql`UPDATE search_word_lists SET product_ids = '{}'`);
    expect(await total('bonnet')).toBe('1049');
  });
});
