import { z } from 'zod';
import type { Db } from '../../db/database.js';
import { CATALOG_LIMITS } from '../../domain/catalog/limits.js';
import { changeOf, compareCategories, type ProductChange } from '../../domain/catalog/product-change.js';
import type { StoredProduct } from '../../domain/catalog/stored-product.js';
import { type Failure, failure } from '../../platform/result.js';
import { holdRows } from '../../repositories/catalog/rows.js';

/** A failure leaves the product alone, for that reason. A change that changes nothing is dropped, and not counted. */
export type Plan = (product: StoredProduct) => ProductChange | Failure | 'delete';

/** What can be done to many products at once. `actOnProducts` runs it, and it knows nothing of jobs or of undo. */
export interface BulkAction<Parameters = unknown> {
  label: string;
  /** They are stored with the edit as JSON, and read again for each batch. */
  parameters: z.ZodType<Parameters>;
  /** What happened to the products: "3 products …". */
  done(parameters: Parameters): string;
  needsCategory?: true;
  /** Called for each batch in its transaction, where it may look up or create what the changes point at. */
  planner(parameters: Parameters, tx: Db): Plan | Promise<Plan>;
}

const UNPRICED = failure('price-missing', 'a price is missing');
const IN_TOO_MANY = failure(
  'too-many-categories',
  `a product can be in at most ${CATALOG_LIMITS.categories} categories`,
);
const LAST_CATEGORY = failure('no-category', 'a product never loses its last category');
const CATEGORY_DELETED = failure('section-deleted', 'the category was merged or deleted meanwhile');

function plain(label: string, done: string, plan: Plan): BulkAction {
  return { label, parameters: z.object({}), done: () => done, planner: () => plan };
}

function set(fields: ProductChange['fields']): Plan {
  return ({ id }) => changeOf(id, { fields });
}

function recategorize(
  label: string,
  done: string,
  choose: (storedIds: number[], categoryId: number) => number[],
): BulkAction<{ categoryId: number; categoryName: string }> {
  return {
    label,
    parameters: z.object({ categoryId: z.number(), categoryName: z.string() }),
    done: ({ categoryName }) => `${done} “${categoryName}”`,
    needsCategory: true,
    async planner({ categoryId }, tx): Promise<Plan> {
      if (!(await holdRows(tx, 'categories', [categoryId])).has(categoryId)) return () => CATEGORY_DELETED;
      return ({ id, categoryIds }) => {
        const wanted = [...new Set(choose(categoryIds, categoryId))].map((wantedId) => ({ id: wantedId }));
        if (wanted.length === 0) return LAST_CATEGORY;
        if (wanted.length > CATALOG_LIMITS.categories) return IN_TOO_MANY;
        return changeOf(id, compareCategories(categoryIds, wanted));
      };
    },
  };
}

/** Edits that are under way hold these names, so they cannot change once released. */
export const BULK_ACTIONS = {
  publish: plain('Publish', 'published', ({ id, variants }) =>
    variants.some(({ price }) => price === null) ? UNPRICED : changeOf(id, { fields: { published: true } }),
  ),
  unpublish: plain('Turn into drafts', 'unpublished', set({ published: false })),
  'feature-front': plain(
    'Feature on the front page',
    'featured on the front page',
    set({ featuredOnFront: true }),
  ),
  'unfeature-front': plain(
    'Take off the front page',
    'taken off the front page',
    set({ featuredOnFront: false }),
  ),
  'feature-department': plain(
    'Feature in their departments',
    'featured in departments',
    set({ featuredInDepartment: true }),
  ),
  'unfeature-department': plain(
    'Stop featuring in departments',
    'no longer featured in departments',
    set({ featuredInDepartment: false }),
  ),
  'add-category': recategorize('Add to a category', 'added to', (storedIds, id) => [...storedIds, id]),
  'move-category': recategorize('Move to a category', 'moved to', (_, id) => [id]),
  'remove-category': recategorize('Remove from a category', 'removed from', (storedIds, id) =>
    storedIds.filter((storedId) => storedId !== id),
  ),
  delete: plain('Delete', 'deleted', () => 'delete'),
} satisfies Record<string, BulkAction>;

export function findBulkAction(name: unknown): BulkAction | undefined {
  return new Map<unknown, BulkAction>(Object.entries(BULK_ACTIONS)).get(name);
}
