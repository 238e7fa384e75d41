import type { Database, Db } from '../../db/database.js';
import { CATALOG_LIMITS } from '../../domain/catalog/limits.js';
import type { Section, SectionKind } from '../../domain/catalog/navigation.js';
import { changeOf, compareCategories } from '../../domain/catalog/product-change.js';
import { findSection, kindOf, levelsOf, NOUNS, sectionAt } from '../../domain/catalog/sections.js';
import { type Actor, THE_SHOP } from '../../domain/events.js';
import { failure, type Result, success } from '../../platform/result.js';
import { lockProducts } from '../../repositories/catalog/locks.js';
import { loadNavigation } from '../../repositories/catalog/navigation.js';
import { foldSection, listCategoryProducts } from '../../repositories/catalog/sections.js';
import { loadProducts } from '../../repositories/catalog/stored-products.js';
import { asEdit, editCatalog } from './editing.js';
import { writeProducts } from './write-products.js';

const PRODUCTS_IN_MEMORY = 500;

async function moveProducts(tx: Db, editId: number, fromId: number, intoId: number): Promise<void> {
  const ids = await listCategoryProducts(tx, fromId);
  await lockProducts(tx, ids);
  for (let start = 0; start < ids.length; start += PRODUCTS_IN_MEMORY) {
    const products = await loadProducts(tx, ids.slice(start, start + PRODUCTS_IN_MEMORY));
    const changes = products.map(({ id, categoryIds }) => {
      const wanted = categoryIds.map((categoryId) => ({ id: categoryId === fromId ? intoId : categoryId }));
      return changeOf(id, compareCategories(categoryIds, wanted));
    });
    await writeProducts(tx, editId, changes);
  }
}

/**
 * Gives a section's products, categories, links and names to the one of its kind at the address `into`, and
 * deletes it. The value is the section that stays.
 */
export function mergeSection(
  db: Database,
  kind: SectionKind,
  id: number,
  into: string,
  actor: Actor = THE_SHOP,
): Promise<Result<Section>> {
  return editCatalog(db, async (tx) => {
    const noun = NOUNS[kind];
    const navigation = await loadNavigation(tx);
    const section = findSection(navigation, kind, id);
    if (!section) return failure('section-deleted', `The ${noun} has been merged or deleted meanwhile.`);
    const target = sectionAt(navigation, into);
    if (!target || kindOf(target) !== kind) return failure('no-target', `Choose a ${noun}.`, 'into');
    if (target.trail.includes(section))
      return failure(
        'inside-itself',
        `A ${noun} cannot be merged into itself, or into one that it holds.`,
        'into',
      );
    if (target.trail.length - 1 + levelsOf(section) - 1 > CATALOG_LIMITS.categoryDepth)
      return failure('too-deep', `Categories nest at most ${CATALOG_LIMITS.categoryDepth} deep.`, 'into');
    const title = `“${section.name}” merged into “${target.name}”`;
    await asEdit(tx, { kind: 'merge', title, actor }, async (editId) => {
      if (kind === 'categories') await moveProducts(tx, editId, id, target.id);
      await foldSection(tx, kind, id, target.id);
    });
    return success(target);
  });
}
