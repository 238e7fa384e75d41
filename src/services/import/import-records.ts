import type { Database, Db } from '../../db/database.js';
import type { OutlineEntry } from '../../domain/catalog/outline.js';
import { priceRanges, weightRanges } from '../../domain/filters/default-ranges.js';
import type { ProductRecord, ProductReference } from '../../domain/import/product-record.js';
import type { ShopSettings } from '../../domain/settings/shop.js';
import { cleanHtml, lossesIn } from '../../integrations/rich-text.js';
import type { Translator } from '../../platform/translation.js';
import { relateMany } from '../../repositories/catalog/related-products.js';
import { spreadWithoutRanges, stopOfferingLoneTypes } from '../../repositories/catalog/taxonomy.js';
import { identifyProducts } from '../../repositories/import/matching.js';
import { refreshStatistics } from '../../repositories/import/statistics.js';
import { settleSearchIndex } from '../../repositories/search/documents.js';
import { queueJob } from '../../repositories/system/jobs.js';
import { sectionText } from '../content/rich-text.js';
import { BatchWriter, type Outcome } from './batch-writer.js';
import { changesShop } from './product-plan.js';

export interface Catalog<Source extends ProductRecord> {
  outline?: OutlineEntry[];
  products: Iterable<Source> | AsyncIterable<Source>;
}

export interface RecordOptions<Source extends ProductRecord> {
  shop: Pick<ShopSettings, 'currency' | 'digits' | 'locale'>;
  /** Names the catch-all category and department. English when left out. */
  words?: Translator;
  /** Works out every outcome and writes nothing. */
  dryRun?: boolean;
  /** The edit that the changes are recorded under. Without one, as for the demo, they leave no history. */
  editId?: number | null;
  /** Called after each batch has been committed. By then each plan's `change` has its ids. */
  onBatch?(outcomes: Outcome<Source>[]): void | Promise<void>;
}

/** Small enough that a checkout never waits long for a row that the batch has changed. */
const BATCH = { products: 500, variants: 2_000, characters: 1_000_000 };
/** Nobody waits for rows that are new, and the search index costs less the more it takes at once. */
const SCALE_FOR_NEW = 2;
const EARLY_STATISTICS = 1500;
/** With more new attribute types than this, the file uses them as free-form notes. */
const MANY_TYPES = 20;

async function* batches<Source extends ProductRecord>(
  products: Catalog<Source>['products'],
  scale: () => number,
): AsyncGenerator<Source[]> {
  let batch: Source[] = [];
  let variants = 0;
  let characters = 0;
  for await (const record of products) {
    const description = record.description && cleanHtml(record.description);
    batch.push({ ...record, description, losses: lossesIn(record.description ?? '', description ?? '') });
    variants += record.variants.length;
    characters += record.description?.length ?? 0;
    if (
      Math.max(batch.length / BATCH.products, variants / BATCH.variants, characters / BATCH.characters) >=
      scale()
    ) {
      yield batch;
      [batch, variants, characters] = [[], 0, 0];
    }
  }
  if (batch.length > 0) yield batch;
}

function cleanEntry(entry: OutlineEntry): OutlineEntry {
  if (!('descriptionHtml' in entry && entry.descriptionHtml)) return entry;
  return { ...entry, ...sectionText(entry.descriptionHtml) };
}

/** Comes last, as a product may point at one further down the file. */
async function storeRelations(
  db: Db,
  relations: [number, ProductReference][],
  idsByKey: Map<string, number>,
): Promise<void> {
  for (let start = 0; start < relations.length; start += BATCH.variants) {
    const some = relations.slice(start, start + BATCH.variants);
    const identified = await identifyProducts(db, {
      slugs: some.flatMap(([, to]) => ('slug' in to ? to.slug : [])),
      skus: some.flatMap(([, to]) => ('sku' in to ? to.sku : [])),
      keys: [],
    });
    const found = new Map(
      identified.map(({ kind, identifier, productId }) => [`${kind} ${identifier}`, productId]),
    );
    const pairs = some.flatMap(([from, to]): [number, number][] => {
      const id =
        'key' in to ? idsByKey.get(to.key) : found.get('slug' in to ? `slug ${to.slug}` : `sku ${to.sku}`);
      return id === undefined ? [] : [[from, id]];
    });
    await relateMany(db, pairs);
  }
}

async function missingRanges(db: Db, shop: RecordOptions<ProductRecord>['shop']): Promise<OutlineEntry[]> {
  const prices = await spreadWithoutRanges(db, 'price');
  const weights = await spreadWithoutRanges(db, 'weight');
  return [...(prices ? priceRanges(prices, shop) : []), ...(weights ? weightRanges(weights, shop) : [])];
}

/**
 * Creates and updates products in bulk, with the departments, categories, attributes and ranges that they need.
 * Writing the same records again changes nothing, which is also how an interrupted run is completed.
 */
export async function importRecords<Source extends ProductRecord>(
  db: Database,
  { outline = [], products }: Catalog<Source>,
  { shop, words, dryRun = false, editId = null, onBatch }: RecordOptions<Source>,
): Promise<BatchWriter['added']> {
  const writer = new BatchWriter(db, dryRun, editId, words);
  const relations: [number, ProductReference][] = [];
  const idsByKey = new Map<string, number>();
  let written = 0;
  let scale = 1;

  async function write(batch: Source[]): Promise<void> {
    const outcomes = await writer.write(batch);
    const before = written;
    for (const { record, plan } of outcomes) {
      if (!plan.ok) continue;
      const { id } = plan.value.change;
      if (record.key?.startsWith('id:')) idsByKey.set(record.key, id);
      for (const reference of record.related ?? []) relations.push([id, reference]);
      if (changesShop(plan.value)) written++;
    }
    // The triggers keep their plans, and one made for an empty table reads a whole index for every batch.
    if (!dryRun && before < EARLY_STATISTICS && written >= EARLY_STATISTICS) await refreshStatistics(db);
    scale = outcomes.some(({ plan }) => plan.ok && plan.value.stored) ? 1 : SCALE_FOR_NEW;
    await onBatch?.(outcomes);
  }

  await writer.writeOutline(outline.map(cleanEntry));
  // The next batch is read while the database works on this one.
  let writing = Promise.resolve();
  try {
    for await (const batch of batches(products, () => scale)) {
      await writing;
      writing = write(batch);
      writing.catch(() => {});
    }
  } finally {
    await writing;
  }
  if (dryRun) return writer.added;

  if (written > 0) await settleSearchIndex(db);
  if (written >= BATCH.products) {
    await refreshStatistics(db);
    await queueJob(db, 'vacuum-listings', {}, { maxAttempts: 1 });
    await queueJob(db, 'settle-imported-words', {});
  }
  await storeRelations(db, relations, idsByKey);
  await writer.writeOutline(await missingRanges(db, shop));
  const unlisted = writer.added.types.filter(({ position }) => position === 0);
  if (unlisted.length > MANY_TYPES)
    await stopOfferingLoneTypes(
      db,
      unlisted.map(({ id }) => id),
    );
  return writer.added;
}
