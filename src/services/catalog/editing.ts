import type { Database, Db } from '../../db/database.js';
import { failure, type Result, success } from '../../platform/result.js';
import { slugify } from '../../platform/slug.js';
import { lockCatalog } from '../../repositories/catalog/locks.js';
import { firstFreeSlug, type SlugScope } from '../../repositories/catalog/rows.js';

const MAX_SLUG_SUFFIX = 500;

/** Edits take turns with each other and with an import's batches, so what `work` has checked still holds as it writes. */
export function editCatalog<Value>(db: Database, work: (tx: Db) => Promise<Value>): Promise<Value> {
  return db.transaction(
    async (tx) => {
      await lockCatalog(tx);
      return work(tx);
    },
    { long: true },
  );
}

/** The slug that was typed, or without one a free slug made from the name. */
export async function chooseSlug(
  tx: Db,
  scope: SlugScope,
  typed: { slug: string; name: string },
): Promise<Result<string, 'slug-taken'>> {
  const base = slugify(typed.name);
  const candidates = typed.slug
    ? [typed.slug]
    : Array.from({ length: MAX_SLUG_SUFFIX }, (_, index) => (index === 0 ? base : `${base}-${index + 1}`));
  const slug = await firstFreeSlug(tx, scope, candidates);
  return slug ? success(slug) : failure('slug-taken', 'This address is taken. Choose another.', 'slug');
}
