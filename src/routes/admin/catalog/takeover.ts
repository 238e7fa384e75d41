import type { Db } from '../../../db/database.js';
import { listFormerHolders, type PageTable } from '../../../repositories/catalog/former-slugs.js';

/** What to tell an owner who has typed an address that old links still use. Ask before the row is saved. */
export async function takeoverNotice(
  db: Db,
  table: PageTable,
  { id, slug }: { id?: number; slug?: string },
): Promise<string | undefined> {
  const [former] = slug ? await listFormerHolders(db, table, [slug]) : [];
  if (!former || former.id === id) return undefined;
  const holder = `“${former.name}”${former.deleted ? ', which was deleted' : ''}`;
  return `The address /${table}/${slug} used to belong to ${holder}. Old links to it now lead here.`;
}
