import { stemmerFor } from '../../domain/search/language.js';
import { reindexProducts, settleSearchIndex } from '../../repositories/search/documents.js';
import {
  finishReindexing,
  loadSearchLanguage,
  switchSearchLanguage,
} from '../../repositories/search/language.js';
import type { Services } from '../services.js';

const PRODUCTS_PER_TRANSACTION = 500;

/** Reindexes everything when the shop's language has changed. Searches meanwhile ask in both languages. */
export async function followShopLanguage({ db, settings }: Pick<Services, 'db' | 'settings'>): Promise<void> {
  await switchSearchLanguage(db, stemmerFor(settings.shop.locale));
  if ((await loadSearchLanguage(db)).former.length === 0) return;
  for (let lastId: number | null = 0; lastId !== null; ) {
    const afterId: number = lastId;
    lastId = await db.transaction((tx) => reindexProducts(tx, afterId, PRODUCTS_PER_TRANSACTION));
  }
  await finishReindexing(db);
  await settleSearchIndex(db);
}
