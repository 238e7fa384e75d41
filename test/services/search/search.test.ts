import fc from 'fast-check';
import sql from 'sql-template-tag';
import { describe, expect, it } from 'vitest';
import { shopSettings } from '../../../src/domain/settings/shop.js';
import { analyse } from '../../../src/repositories/search/analysis.js';
import { switchSearchLanguage } from '../../../src/repositories/search/language.js';
import { foldVocabulary } from '../../../src/repositories/search/vocabulary.js';
import { saveSettings } from '../../../src/repositories/settings/settings.js';
import { followLexicon } from '../../../src/services/search/lexicon.js';
import { addProduct, addProducts } from '../../support/products.js';
import { searchPage, slugsFor } from '../../support/search.js';
import { useShop } from '../../support/shop.js';

describe('an edit made straight in the database', () => {
  const shop = useShop();
  const find = (q: string) => slugsFor(shop, q, { exact: 1 });

  it('shows in the next search, and in the corrections', async () => {
    const { id } = await addProduct(shop, { slug: 'one', name: 'Bonnet' });
    expect(await slugsFor(shop, 'bonet')).toEqual(['one']);
    await shop.db.run(sql`UPDATE products SET name = 'Turban' WHERE id = ${id}`);
    expect(await slugsFor(shop, 'turbna')).toEqual(['one']);
    expect((await searchPage(shop, 'bonet')).text).not.toContain('bonnet');

    await shop.db.run(sql`UPDATE products SET published = false WHERE id = ${id}`);
    expect((await searchPage(shop, 'turbna')).text).not.toContain('turban');
  });

  it('follows a new SKU, and a renamed brand or parent category', async () => {
    const { id } = await addProduct(shop, {
      name: 'Cravat',
      attributes: [{ name: 'Brand', values: ['Oldmark'] }],
      categories: [{ names: ['Neckwear', 'Silks'] }],
    });
    await shop.db.run(sql`UPDATE variants SET sku = 'ZQ-77' WHERE product_id = ${id}`);
    await shop.db.run(sql`UPDATE attribute_values SET name = 'Freshmark' WHERE name = 'Oldmark'`);
    await shop.db.run(sql`UPDATE categories SET name = 'Finery' WHERE name = 'Neckwear'`);
    for (const q of ['zq-77', 'freshmark', 'finery']) expect(await find(q)).toEqual(['cravat']);
    for (const q of ['oldmark', 'neckwear']) expect(await find(q)).toEqual([]);
  });

  it('indexes nothing when only prices, stock and flags change', async () => {
    await addProduct(shop, { name: 'Spats' });
    const noted = await shop.db.transaction(async (tx) => {
      await tx.run(sql`UPDATE variants SET price = 777, stock = 3`);
      await tx.run(sql`UPDATE products SET featured_on_front = true, version = version + 1`);
      return tx.rows(sql`SELECT * FROM stale_search`);
    });
    expect(noted).toEqual([]);
  });

  it('is indexed whatever the length of its words and text', async () => {
    const description = `${'x'.repeat(5000)} gaiters ${Array.from({ length: 30_000 }, (_, n) => `w${n}`).join(' ')}`;
    await addProduct(shop, { name: 'Tome', description });
    expect(await find('gaiters')).toEqual(['tome']);
  });
});

describe('a catalogue under random edits', () => {
  const shop = useShop();
  const WORDS = ['felt', 'straw', 'velvet', 'linen', 'tweed'];
  const text = fc
    .array(fc.constantFrom(...WORDS), { minLength: 1, maxLength: 3 })
    .map((words) => words.join(' '));
  const edit = fc.record({
    slug: fc.constantFrom('a', 'b', 'c', 'd'),
    name: text,
    description: text,
    published: fc.boolean(),
    action: fc.constantFrom('write', 'write', 'write', 'delete', 'fold'),
  });

  it('has the matches and word counts that reading every product gives', async () => {
    const lexicon = await followLexicon(shop.db, shop.services.revisions);
    await fc.assert(
      fc.asyncProperty(edit, async ({ action, ...product }) => {
        if (action === 'write') await addProduct(shop, product);
        if (action === 'delete') await shop.db.run(sql`DELETE FROM products WHERE slug = ${product.slug}`);
        if (action === 'fold') await foldVocabulary(shop.db, 1);

        const live = await shop.db.rows<{ id: number; text: string }>(
          sql`SELECT id, name || ' ' || description_text AS text FROM products WHERE published ORDER BY id`,
        );
        await shop.services.revisions.refresh();
        const { vocabulary } = await lexicon.current();
        expect(vocabulary.documents).toBe(live.length);
        for (const word of WORDS) {
          const holders = live.filter(({ text }) => text.includes(word)).map(({ id }) => id);
          const { ids } = await shop.services.search.find(word, { asTyped: true });
          expect([...ids.sort()]).toEqual(holders);
          expect(vocabulary.uses(word)).toBe(holders.length);
        }
      }),
      { seed: 11, numRuns: 50 },
    );
  });
});

describe('a text of words that the catalogue has', () => {
  const shop = useShop();

  it('is taken apart from memory as PostgreSQL takes it apart', async () => {
    await addProduct(shop, {
      name: 'The running shoes',
      description: 'Down with crème, and all of it, 10mm',
    });
    const { revisions, search } = shop.services;
    await revisions.refresh();
    const { vocabulary } = await search.lexicon.current();
    const texts = ['The', 'RUNNING shoes', 'down', 'with all', 'creme', 'mm of it', 'hats'];
    expect(texts.map((text) => vocabulary.analyseKnown(text))).toEqual(
      await analyse(shop.db, texts, search.lexicon.language),
    );
    for (const text of ['crème', '10mm', 'running clogs', '"the shoes"'])
      expect(vocabulary.analyseKnown(text)).toBeUndefined();
  });
});

describe('a shop that changes its language', () => {
  const shop = useShop();

  it('finds products all through the reindexing, then by French stems and stop words, and by whole words in Japanese', async () => {
    await addProducts(shop, [{ name: 'Cheval à bascule' }, { name: 'Running shoes' }]);
    expect(await slugsFor(shop, 'chevaux', { exact: 1 })).toEqual([]);

    await saveSettings(shop.db, shopSettings, { locale: 'fr-FR' });
    await switchSearchLanguage(shop.db, 'french');
    expect(await slugsFor(shop, 'running')).toEqual(['running-shoes']);

    await shop.runJobs();
    expect(await slugsFor(shop, 'les chevaux', { exact: 1, mode: 'all' })).toEqual(['cheval-a-bascule']);
    expect(await slugsFor(shop, 'running')).toEqual(['running-shoes']);
    const { reading } = await shop.services.search.find('cheval à la bascule');
    expect(reading.stopWords).toEqual(['à', 'la']);

    await saveSettings(shop.db, shopSettings, { locale: 'ja-JP' });
    await shop.runJobs();
    expect(await slugsFor(shop, 'shoes')).toEqual(['running-shoes']);
    expect(await slugsFor(shop, 'run', { exact: 1 })).toEqual([]);
  });
});
