import type { Database, Db } from '../../db/database.js';
import type { OutlineEntry } from '../../domain/catalog/outline.js';
import { SlugPool } from '../../domain/catalog/slug-pool.js';
import { Taxonomy, type TaxonomyRows } from '../../domain/catalog/taxonomy.js';
import { exceededLimit, type ProductRecord } from '../../domain/import/product-record.js';
import type { Result } from '../../platform/result.js';
import type { Translator } from '../../platform/translation.js';
import { listFormerHolders } from '../../repositories/catalog/former-slugs.js';
import { isConflict, lockCatalog } from '../../repositories/catalog/locks.js';
import { insertTaxonomy, loadTaxonomy } from '../../repositories/catalog/taxonomy.js';
import { allProductSlugs } from '../../repositories/import/matching.js';
import type { ProductWithOrigin } from '../../repositories/import/origins.js';
import { type Match, matchRecords, NEW_PRODUCT } from './matching.js';
import { type ProductPlan, planProduct, type ShopNames } from './product-plan.js';
import { storePlans, storeSideBySide } from './store-plans.js';

export interface Outcome<Source extends ProductRecord = ProductRecord> {
  record: Source;
  plan: Result<ProductPlan>;
}

const MAX_ATTEMPTS = 4;
/** A batch with this many products, all new, is worth a second connection. */
const MIN_SIDE_BY_SIDE = 400;

/** Several rows of a stock list can be about one product. They become one record, and so one edit. */
function combineVariantRecords(
  records: ProductRecord[],
  matches: Result<Match>[],
): Map<ProductWithOrigin, ProductRecord> {
  const combined = new Map<ProductWithOrigin, ProductRecord>();
  matches.forEach((match, index) => {
    const product = match.ok && match.value.variantsOnly && match.value.product;
    if (!product) return;
    const record = combined.get(product) ?? { variants: [] };
    for (const variant of records[index]?.variants ?? [])
      record.variants.push({ ...variant, options: undefined });
    combined.set(product, record);
  });
  return combined;
}

/** Applies records a batch at a time, in transactions, so that a product is either all there or not there. */
export class BatchWriter {
  /** The departments, categories and filters that this writer added, or would add. */
  readonly added: Omit<TaxonomyRows, 'values'> = { departments: [], categories: [], types: [] };
  private readonly claimed = new Set<number>();
  private names: ShopNames | undefined;

  constructor(
    private readonly db: Database,
    private readonly dryRun: boolean,
    private readonly editId: number | null,
    private readonly words?: Translator,
  ) {}

  async writeOutline(outline: OutlineEntry[]): Promise<void> {
    if (outline.length > 0)
      await this.transact(async (_, { taxonomy }) => ({ result: taxonomy.extend(outline), plans: [] }));
  }

  async write<Source extends ProductRecord>(records: Source[]): Promise<Outcome<Source>[]> {
    const wholeProducts = new Set<ProductPlan>();
    const outcomes = await this.transact(async (tx, names) => {
      wholeProducts.clear();
      const matches = await matchRecords(tx, records, {
        claimed: this.claimed,
        taxonomy: names.taxonomy,
        lock: !this.dryRun,
      });
      const partial = new Map(
        [...combineVariantRecords(records, matches)].map(([product, record]) => [
          product,
          planProduct(record, product, names),
        ]),
      );
      const plans = new Set<ProductPlan>();
      const result = records.map((record, index): Outcome<Source> => {
        const match = matches[index] ?? NEW_PRODUCT;
        if (!match.ok) return { record, plan: match };
        const { product, variantsOnly } = match.value;
        const shared = product && variantsOnly ? partial.get(product) : undefined;
        const plan = exceededLimit(record) ?? shared ?? planProduct(record, product, names);
        if (plan.ok) plans.add(plan.value);
        if (plan.ok && !shared) wholeProducts.add(plan.value);
        return { record, plan };
      });
      return { result, plans: [...plans] };
    });
    for (const { change } of wholeProducts) this.claimed.add(change.id);
    return outcomes;
  }

  private async transact<Value>(
    decide: (tx: Db, names: ShopNames) => Promise<{ result: Value; plans: ProductPlan[] }>,
  ): Promise<Value> {
    for (let attempt = 1; ; attempt++) {
      try {
        const { result, created, unwritten } = await this.db.transaction(async (tx) => {
          await lockCatalog(tx);
          this.names ??= {
            taxonomy: new Taxonomy(await loadTaxonomy(tx), this.words),
            slugs: new SlugPool(await allProductSlugs(tx), await listFormerHolders(tx, 'products')),
          };
          const { result, plans } = await decide(tx, this.names);
          const created = this.names.taxonomy.takeCreated();
          if (this.dryRun) return { result, created };
          await insertTaxonomy(tx, created);
          if (plans.length >= MIN_SIDE_BY_SIDE && !plans.some(({ stored }) => stored)) {
            return { result, created, unwritten: plans };
          }
          await storePlans(tx, this.editId, plans);
          return { result, created };
        });
        for (const department of created.departments) this.added.departments.push(department);
        for (const category of created.categories) this.added.categories.push(category);
        for (const type of created.types) this.added.types.push(type);
        if (unwritten) await storeSideBySide(this.db, this.editId, unwritten);
        return result;
      } catch (error) {
        this.names = undefined;
        if (attempt === MAX_ATTEMPTS || !isConflict(error)) throw error;
      }
    }
  }
}
