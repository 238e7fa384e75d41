// Measures how well search ranks, bears typos and leaves right words alone. docs/search.md has the method.
// Usage: SHARED_DIR=<folder that holds data/> npm run bench:relevance [-- --all]

import { rm } from 'node:fs/promises';
import path from 'node:path';
import sql from 'sql-template-tag';
import { openShop } from '../src/commands/open-shop.js';
import { loadConfig } from '../src/config.js';
import { useEmbeddedPostgres } from '../src/db/embedded/index.js';
import { tidyQuery } from '../src/domain/search/query.js';
import { fileOnDisk } from '../src/integrations/catalog-files/catalog-file.js';
import { recogniseFile } from '../src/integrations/catalog-files/recognise.js';
import { importFile } from '../src/services/import/import-file.js';
import { settleImportedWords } from '../src/services/search/word-lists.js';
import type { Services } from '../src/services/services.js';
import { makeScratchFolder } from '../test/support/scratch-folder.js';
import { measureFalseCorrections, readOrdinaryWords } from './relevance/false-corrections.js';
import { evaluate, type Ranker, readJudgements } from './relevance/ndcg.js';
import { plainRankers } from './relevance/plain-rank.js';
import { measureTypos, type Titled } from './relevance/typos.js';

const HEADLINE_QUERIES = 1000;
/** The ranking's weights were chosen on queries 1,001 to 4,000, so neither figure includes those. */
const TUNED_UNTIL = 4000;
const OTHER_SHOPS = [
  'shopify/apparel.csv',
  'shopify/bicycles.csv',
  'woocommerce/large.csv',
  'spreadsheet/groceries.csv',
  'relevance/labels.csv',
];

interface Stocked {
  services: Services;
  products: Titled[];
  rank: Ranker;
}

/** Imports `file` into a throw-away shop. */
async function withCatalog(file: string, work: (shop: Stocked) => Promise<void>): Promise<void> {
  const dataDir = await makeScratchFolder();
  const postgres = await useEmbeddedPostgres({ dataDir, durable: false });
  const config = loadConfig({ DATA_DIR: dataDir, IMAGES_DIR: path.join(dataDir, 'images') });
  try {
    const { services, close } = await openShop(config, postgres.url);
    try {
      await importFile(services, await recogniseFile(await fileOnDisk(file), {}, 'en-US'), {});
      await services.revisions.refresh();
      await settleImportedWords(services.db, services.search.lexicon);
      await services.revisions.refresh();
      const products = await services.db.rows<Titled & { id: number }>(
        sql`SELECT id, slug, name FROM products WHERE published ORDER BY id`,
      );
      const slugs = new Map(products.map(({ id, slug }) => [id, slug]));
      const rank: Ranker = async (query) => {
        const { ids } = await services.search.find(tidyQuery(query));
        return [...ids.subarray(0, 10)].map((id) => slugs.get(id) ?? '');
      };
      console.log(`${path.basename(file)}: ${products.length} products`);
      await work({ services, products, rank });
    } finally {
      await close();
    }
  } finally {
    await postgres.release();
    await rm(dataDir, { recursive: true, force: true });
  }
}

async function measure(data: string): Promise<void> {
  const judged = await readJudgements(path.join(data, 'relevance/labels.csv'));
  const first = judged.slice(0, HEADLINE_QUERIES);
  await withCatalog(path.join(data, 'relevance/products.csv'), async ({ services, rank }) => {
    const plain = await plainRankers(services.db);
    const figures: Record<string, object> = {
      'ts_rank, all words': await evaluate(first, plain.all),
      'ts_rank, any word': await evaluate(first, plain.any),
      Haberdash: await evaluate(first, rank),
    };
    if (process.argv.includes('--all')) {
      const others = judged.slice(TUNED_UNTIL);
      figures[`Haberdash, ${others.length} other queries`] = await evaluate(others, rank);
    }
    console.table(figures);
  });
  await withCatalog(path.join(data, 'shopify/fashion.csv'), async ({ services, products, rank }) => {
    console.table([await measureTypos(products, rank)]);
    const words = await readOrdinaryWords(OTHER_SHOPS.map((file) => path.join(data, file)));
    console.table([await measureFalseCorrections(words, services.search)]);
  });
}

if (process.env.SHARED_DIR) await measure(path.join(process.env.SHARED_DIR, 'data'));
else console.log('Skipped: set SHARED_DIR to the folder that holds data/.');
