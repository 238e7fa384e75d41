import type { Database, Db } from '../../db/database.js';
import { exceededLimit, type OutlineEntry, type ProductRecord } from '../../domain/catalog/product-record.js';
import { SlugPool } from '../../domain/catalog/slug-pool.js';
import { Taxonomy, type Terms } from '../../domain/catalog/taxonomy.js';
import type { Translator } from '../../platform/translation.js';
import { isConflict, takeCatalogTurn } from '../../repositories/catalog/product-writes.js';
import { allProductSlugs, type StoredProduct } from '../../repositories/catalog/stored-products.js';
import { insertTerms, loadTerms } from '../../repositories/catalog/taxonomy.js';
import { type Match, matchRecords } from './matching.js';
import { type ProductPlan, planProduct } from './product-plan.js';
import { storePlans, storeSideBySide } from './store-plans.js';

/** `notFound`: the record only updates, and its product is not in the shop. */
export type Outcome<Source extends ProductRecord = ProductRecord> =
  { record: Source; refusal: string; notFound: boolean } | { record: Source; plan: ProductPlan };

interface ShopView {
  taxonomy: Taxonomy;
  slugs: SlugPool;
}

const MAX_ATTEMPTS = 4;
/** A batch with this many products, all new, is worth a second connection. */
const MIN_SIDE_BY_SIDE = 400;

/** Several rows of a stock list can be about one product. They become one record, and so one edit. */
function combineVariantRecords(
  records: ProductRecord[],
  matches: Match[],
): Map<StoredProduct, ProductRecord> {
  const combined = new Map<StoredProduct, ProductRecord>();
  matches.forEach((match, index) => {
    if (match.kind !== 'stored' || !match.variantsOnly) return;
    const record = combined.get(match.product) ?? { variants: [] };
    for (const variant of records[index]?.variants ?? [])
      record.variants.push({ ...variant, options: undefined });
    combined.set(match.product, record);
  });
  return combined;
}

/** Applies records a batch at a time, in transactions, so that a product is either all there or not there. */
export class BatchWriter {
  /** The terms that this writer added, or would add. */
  readonly added: Omit<Terms, 'values'> = { departments: [], categories: [], types: [] };
  private readonly claimed = new Set<number>();
  private view: ShopView | undefined;

  constructor(
    private readonly db: Database,
    private readonly dryRun: boolean,
    private readonly words?: Translator,
  ) {}

  async writeOutline(outline: OutlineEntry[]): Promise<void> {
    if (outline.length > 0)
      await this.transact(async (_, { taxonomy }) => ({ result: taxonomy.extend(outline), plans: [] }));
  }

  async write<Source extends ProductRecord>(records: Source[]): Promise<Outcome<Source>[]> {
    const wholeProducts = new Set<ProductPlan>();
    const outcomes = await this.transact(async (tx, { taxonomy, slugs }) => {
      wholeProducts.clear();
      const matches = await matchRecords(tx, records, {
        claimed: this.claimed,
        taxonomy,
        lock: !this.dryRun,
      });
      const partial = new Map(
        [...combineVariantRecords(records, matches)].map(([product, record]) => [
          product,
          planProduct(record, product, taxonomy),
        ]),
      );
      const plans = new Set<ProductPlan>();
      const result = records.map((record, index): Outcome<Source> => {
        const match = matches[index] ?? { kind: 'new' };
        const refusal = match.kind === 'refused' ? match.reason : exceededLimit(record);
        if (refusal) return { record, refusal, notFound: match.kind === 'refused' };
        const stored = match.kind === 'stored' ? match.product : undefined;
        const shared = match.kind === 'stored' && match.variantsOnly ? partial.get(match.product) : undefined;
        const plan = shared ?? planProduct(record, stored, taxonomy);
        if ('refusal' in plan) return { record, refusal: plan.refusal, notFound: !stored && !record.name };
        if (!stored) plan.slug = slugs.take(plan.fields.name, record.slug);
        if (!shared) wholeProducts.add(plan);
        plans.add(plan);
        return { record, plan };
      });
      return { result, plans: [...plans] };
    });
    for (const { id } of wholeProducts) this.claimed.add(id);
    return outcomes;
  }

  private async transact<Result>(
    decide: (tx: Db, view: ShopView) => Promise<{ result: Result; plans: ProductPlan[] }>,
  ): Promise<Result> {
    for (let attempt = 1; ; attempt++) {
      try {
        const { result, terms, unwritten } = await this.db.transaction(async (tx) => {
          await takeCatalogTurn(tx);
          this.view ??= {
            taxonomy: new Taxonomy(await loadTerms(tx), this.words),
            slugs: new SlugPool(await allProductSlugs(tx)),
          };
          const { result, plans } = await decide(tx, this.view);
          const terms = this.view.taxonomy.takeFresh();
          if (this.dryRun) return { result, terms };
          await insertTerms(tx, terms);
          if (plans.length >= MIN_SIDE_BY_SIDE && !plans.some(({ stored }) => stored)) {
            return { result, terms, unwritten: plans };
          }
          await storePlans(tx, plans);
          return { result, terms };
        });
        for (const department of terms.departments) this.added.departments.push(department);
        for (const category of terms.categories) this.added.categories.push(category);
        for (const type of terms.types) this.added.types.push(type);
        if (unwritten) await storeSideBySide(this.db, unwritten);
        return result;
      } catch (error) {
        this.view = undefined;
        if (attempt === MAX_ATTEMPTS || !isConflict(error)) throw error;
      }
    }
  }
}
