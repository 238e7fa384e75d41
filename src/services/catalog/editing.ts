import type { Database, Db } from '../../db/database.js';
import type { NewEdit } from '../../domain/catalog/edit.js';
import { mayInherit, type Place } from '../../domain/catalog/former-holders.js';
import { failure, type Result, success } from '../../platform/result.js';
import { slugify } from '../../platform/slug.js';
import { endEdit, insertEdit } from '../../repositories/catalog/edits.js';
import { listFormerHolders } from '../../repositories/catalog/former-slugs.js';
import { lockCatalog } from '../../repositories/catalog/locks.js';
import { allowLag } from '../../repositories/catalog/outdated.js';
import { firstFreeSlug, type SlugScope } from '../../repositories/catalog/rows.js';

const MAX_SLUG_SUFFIX = 500;

/**
 * Edits take turns with each other and with an import's batches, so what `work` has checked still holds as it writes.
 * Listings and search may lag behind one that touches many products, so that no checkout waits for them.
 */
export function editCatalog<Value>(
  db: Database,
  work: (tx: Db) => Promise<Value>,
  { mayLag = true } = {},
): Promise<Value> {
  return db.transaction(
    async (tx) => {
      await lockCatalog(tx);
      if (mayLag) await allowLag(tx);
      return work(tx);
    },
    { long: true },
  );
}

/** Records an edit that is over within one transaction, and gives its id. `work` passes that id to `writeProducts`. */
export async function asEdit(
  tx: Db,
  edit: NewEdit,
  work: (editId: number) => Promise<void>,
): Promise<number> {
  const id = await insertEdit(tx, edit);
  await work(id);
  await endEdit(tx, id, 'done');
  return id;
}

/** The slugs that a name can give, best first, without those that would take over another page's old links. */
async function slugsFor(tx: Db, { table, id }: SlugScope, name: string, place?: Place): Promise<string[]> {
  const base = slugify(name);
  const slugs = Array.from({ length: MAX_SLUG_SUFFIX }, (_, index) =>
    index === 0 ? base : `${base}-${index + 1}`,
  );

  const former = new Map((await listFormerHolders(tx, table, slugs)).map((holder) => [holder.slug, holder]));
  return slugs.filter((slug) => mayInherit({ id, name, place }, former.get(slug)));
}

/** The slug that was typed, or without one a free slug made from the name. */
export async function chooseSlug(
  tx: Db,
  scope: SlugScope,
  typed: { slug: string; name: string; place?: Place },
): Promise<Result<string, 'slug-taken'>> {
  const candidates = typed.slug ? [typed.slug] : await slugsFor(tx, scope, typed.name, typed.place);
  const slug = await firstFreeSlug(tx, scope, candidates);
  return slug ? success(slug) : failure('slug-taken', 'This address is taken. Choose another.', 'slug');
}
