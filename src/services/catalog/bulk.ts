import type { Database, Db } from '../../db/database.js';
import { CATALOG_LIMITS } from '../../domain/catalog/limits.js';
import { changeOf, compareCategories } from '../../domain/catalog/product-change.js';
import { type Failure, failure } from '../../platform/result.js';
import { lockProducts } from '../../repositories/catalog/locks.js';
import { loadProductSummaries, type ProductSummary } from '../../repositories/catalog/stored-products.js';
import { editCatalog } from './editing.js';
import { deleteProducts, writeProducts } from './write-products.js';

export interface BulkAction {
  label: string;
  /** What happened to the products: "3 products were …". */
  done: string;
  needsCategory?: true;
  /** A product that the action would break is left alone, for the reason that this gives. */
  check?(product: ProductSummary, categoryId: number): Failure | undefined;
  run(tx: Db, products: ProductSummary[], categoryId: number): Promise<void>;
}

export interface BulkOutcome {
  doneIds: number[];
  skipped: { id: number; failure: Failure }[];
}

const UNPRICED = failure('price-missing', 'a price is missing');
const IN_TOO_MANY = failure(
  'too-many-categories',
  `a product can be in at most ${CATALOG_LIMITS.categories} categories`,
);
const LAST_CATEGORY = failure('no-category', 'a product never loses its last category');

function flag(
  field: 'published' | 'featuredOnFront' | 'featuredInDepartment',
  on: boolean,
): BulkAction['run'] {
  return (tx, products) =>
    writeProducts(
      tx,
      products
        .filter((product) => product[field] !== on)
        .map(({ id }) => changeOf(id, { fields: { [field]: on } })),
    );
}

function recategorize(choose: (storedIds: number[], categoryId: number) => number[]): BulkAction['run'] {
  return (tx, products, categoryId) => {
    const changes = products.map(({ id, categoryIds }) => {
      const wanted = choose(categoryIds, categoryId).map((wantedId) => ({ id: wantedId }));
      return changeOf(id, compareCategories(categoryIds, wanted));
    });
    return writeProducts(tx, changes);
  };
}

export const BULK_ACTIONS = {
  publish: {
    label: 'Publish',
    done: 'published',
    check: ({ priced }) => (priced ? undefined : UNPRICED),
    run: flag('published', true),
  },
  unpublish: { label: 'Turn into drafts', done: 'unpublished', run: flag('published', false) },
  'feature-front': {
    label: 'Feature on the front page',
    done: 'featured on the front page',
    run: flag('featuredOnFront', true),
  },
  'unfeature-front': {
    label: 'Take off the front page',
    done: 'taken off the front page',
    run: flag('featuredOnFront', false),
  },
  'feature-department': {
    label: 'Feature in their departments',
    done: 'featured in departments',
    run: flag('featuredInDepartment', true),
  },
  'unfeature-department': {
    label: 'Stop featuring in departments',
    done: 'no longer featured in departments',
    run: flag('featuredInDepartment', false),
  },
  'add-category': {
    label: 'Add to a category',
    done: 'added to',
    needsCategory: true,
    check: ({ categoryIds }) => (categoryIds.length < CATALOG_LIMITS.categories ? undefined : IN_TOO_MANY),
    run: recategorize((storedIds, categoryId) => [...storedIds, categoryId]),
  },
  'move-category': {
    label: 'Move to a category',
    done: 'moved to',
    needsCategory: true,
    run: recategorize((_, categoryId) => [categoryId]),
  },
  'remove-category': {
    label: 'Remove from a category',
    done: 'removed from',
    needsCategory: true,
    check: ({ categoryIds }, categoryId) =>
      categoryIds.some((id) => id !== categoryId) ? undefined : LAST_CATEGORY,
    run: recategorize((storedIds, categoryId) => storedIds.filter((id) => id !== categoryId)),
  },
  delete: {
    label: 'Delete',
    done: 'deleted',
    run: (tx, products) =>
      deleteProducts(
        tx,
        products.map(({ id }) => id),
      ),
  },
} satisfies Record<string, BulkAction>;

/** All in one transaction. */
export function actOnProducts(
  db: Database,
  action: BulkAction,
  ids: number[],
  categoryId = 0,
): Promise<BulkOutcome> {
  return editCatalog(db, async (tx) => {
    await lockProducts(tx, ids);
    const chosen: ProductSummary[] = [];
    const skipped: BulkOutcome['skipped'] = [];
    for (const product of await loadProductSummaries(tx, ids)) {
      const reason = action.check?.(product, categoryId);
      if (reason) skipped.push({ id: product.id, failure: reason });
      else chosen.push(product);
    }
    await action.run(tx, chosen, categoryId);
    return { doneIds: chosen.map(({ id }) => id), skipped };
  });
}
