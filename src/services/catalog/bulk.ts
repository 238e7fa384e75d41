import { z } from 'zod';
import type { Db } from '../../db/database.js';
import {
  addTags,
  endSalePrices,
  type Repricing,
  removeAttribute,
  removeTags,
  repriceProduct,
  setAttribute,
} from '../../domain/catalog/bulk-changes.js';
import { CATALOG_LIMITS } from '../../domain/catalog/limits.js';
import type { NamedAttribute } from '../../domain/catalog/names.js';
import { ROUNDINGS } from '../../domain/catalog/price-change.js';
import { changeOf, compareCategories, type ProductChange } from '../../domain/catalog/product-change.js';
import type { StoredProduct } from '../../domain/catalog/stored-product.js';
import { Taxonomy } from '../../domain/catalog/taxonomy.js';
import { type Failure, failure } from '../../platform/result.js';
import { holdRows } from '../../repositories/catalog/rows.js';
import { insertTaxonomy, loadTaxonomy } from '../../repositories/catalog/taxonomy.js';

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

const changePrices: BulkAction<Repricing & { inWords: string }> = {
  label: 'Change prices…',
  parameters: z.object({
    kind: z.enum(['percentage', 'amount']),
    value: z.number(),
    rounding: z.enum(ROUNDINGS),
    withSalePrices: z.boolean(),
    digits: z.number(),
    inWords: z.string(),
  }),
  done: ({ inWords }) => `repriced, ${inWords}`,
  planner: (change) => (product) => repriceProduct(product, change),
};

function quoted(names: string[]): string {
  const shown = names
    .slice(0, 3)
    .map((name) => `“${name}”`)
    .join(', ');
  return names.length > 3 ? `${shown} and ${names.length - 3} more` : shown;
}

function retag(
  label: string,
  done: string,
  change: (product: StoredProduct, tags: string[]) => ProductChange | Failure,
): BulkAction<{ tags: string[] }> {
  return {
    label,
    parameters: z.object({ tags: z.array(z.string()) }),
    done: ({ tags }) => `${done} ${quoted(tags)}`,
    planner:
      ({ tags }) =>
      (product) =>
        change(product, tags),
  };
}

const namedAttribute = z.object({ name: z.string(), values: z.array(z.string()) });

const giveAttribute: BulkAction<NamedAttribute> = {
  label: 'Set an attribute…',
  parameters: namedAttribute,
  done: ({ name, values }) => `given ${quoted(values)} as ${name}`,
  async planner(attribute, tx): Promise<Plan> {
    const taxonomy = new Taxonomy(await loadTaxonomy(tx));
    const values = taxonomy.attributeValues([attribute]);
    await insertTaxonomy(tx, taxonomy.takeCreated());
    const valueIds = values.map(({ id }) => id);
    return (product) => setAttribute(product, values[0]?.type.id ?? 0, valueIds);
  },
};

const takeAttribute: BulkAction<NamedAttribute> = {
  label: 'Remove an attribute…',
  parameters: namedAttribute,
  done: ({ name, values }) => `cleared of ${values.length > 0 ? `${quoted(values)} as ` : ''}${name}`,
  async planner({ name, values }, tx): Promise<Plan> {
    const { filters } = new Taxonomy(await loadTaxonomy(tx));
    const typeId = filters.knownType(name)?.id;
    const valueIds = values.length > 0 ? values.map((value) => filters.knownValue(name, value)?.id) : 'all';
    return (product) => removeAttribute(product, typeId, valueIds);
  },
};

/** Edits that are under way hold these names, so they cannot change once released. */
export const BULK_ACTIONS = {
  'change-prices': changePrices,
  'end-sale-prices': plain('End sale prices', 'returned to the ordinary price', endSalePrices),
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
  'add-tags': retag('Add tags…', 'tagged', addTags),
  'remove-tags': retag('Remove tags…', 'no longer tagged', removeTags),
  'set-attribute': giveAttribute,
  'remove-attribute': takeAttribute,
  delete: plain('Delete', 'deleted', () => 'delete'),
} satisfies Record<string, BulkAction>;

export function findBulkAction(name: unknown): BulkAction | undefined {
  return new Map<unknown, BulkAction>(Object.entries(BULK_ACTIONS)).get(name);
}
