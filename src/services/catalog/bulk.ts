import type { Database, Db } from '../../db/database.js';
import { RECORD_LIMITS } from '../../domain/catalog/product-record.js';
import {
  addToCategory,
  findProductStandings,
  markEdited,
  type ProductFlag,
  type ProductStanding,
  removeFromCategory,
  removeFromOtherCategories,
  setFlag,
} from '../../repositories/catalog/bulk.js';
import { lockProducts, lockVariantsOf } from '../../repositories/catalog/products.js';
import { deleteRows } from '../../repositories/catalog/rows.js';
import { editCatalog } from './editing.js';

export interface BulkAction {
  label: string;
  /** What happened to the products: "3 products were …". */
  done: string;
  needsCategory?: true;
  /** Products that the action would break are left alone. */
  except?: { reason: string; holds(product: ProductStanding, categoryId: number): boolean };
  run(tx: Db, ids: number[], categoryId: number): Promise<void>;
}

function flag(name: ProductFlag, on: boolean): BulkAction['run'] {
  return (tx, ids) => setFlag(tx, ids, name, on);
}

export const BULK_ACTIONS = {
  publish: {
    label: 'Publish',
    done: 'published',
    except: { reason: 'a price is missing', holds: ({ priced }) => !priced },
    run: flag('published', true),
  },
  unpublish: { label: 'Turn into drafts', done: 'unpublished', run: flag('published', false) },
  'feature-front': {
    label: 'Feature on the front page',
    done: 'featured on the front page',
    run: flag('featured_on_front', true),
  },
  'unfeature-front': {
    label: 'Take off the front page',
    done: 'taken off the front page',
    run: flag('featured_on_front', false),
  },
  'feature-department': {
    label: 'Feature in their departments',
    done: 'featured in departments',
    run: flag('featured_in_department', true),
  },
  'unfeature-department': {
    label: 'Stop featuring in departments',
    done: 'no longer featured in departments',
    run: flag('featured_in_department', false),
  },
  'add-category': {
    label: 'Add to a category',
    done: 'added to',
    needsCategory: true,
    except: {
      reason: `a product can be in at most ${RECORD_LIMITS.categories} categories`,
      holds: ({ categoryIds }) => categoryIds.length >= RECORD_LIMITS.categories,
    },
    run: addToCategory,
  },
  'move-category': {
    label: 'Move to a category',
    done: 'moved to',
    needsCategory: true,
    async run(tx, ids, categoryId): Promise<void> {
      await addToCategory(tx, ids, categoryId);
      await removeFromOtherCategories(tx, ids, categoryId);
    },
  },
  'remove-category': {
    label: 'Remove from a category',
    done: 'removed from',
    needsCategory: true,
    except: {
      reason: 'a product never loses its last category',
      holds: ({ categoryIds }, categoryId) => categoryIds.every((id) => id === categoryId),
    },
    run: removeFromCategory,
  },
  delete: {
    label: 'Delete',
    done: 'deleted',
    async run(tx, ids): Promise<void> {
      await lockVariantsOf(tx, ids);
      await deleteRows(tx, 'products', ids);
    },
  },
} satisfies Record<string, BulkAction>;

/** All in one transaction. */
export function actOnProducts(
  db: Database,
  action: BulkAction,
  ids: number[],
  categoryId = 0,
): Promise<{ done: number; left: number }> {
  return editCatalog(db, async (tx) => {
    await lockProducts(tx, ids);
    const products = await findProductStandings(tx, ids);
    const chosen = products
      .filter((product) => !action.except?.holds(product, categoryId))
      .map(({ id }) => id);
    await action.run(tx, chosen, categoryId);
    if (action.needsCategory) await markEdited(tx, chosen);
    return { done: chosen.length, left: products.length - chosen.length };
  });
}
