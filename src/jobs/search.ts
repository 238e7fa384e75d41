import { pruneSearchCounts } from '../repositories/search/counts.js';
import { settleSearchIndex } from '../repositories/search/documents.js';
import { foldVocabulary } from '../repositories/search/vocabulary.js';
import { followShopLanguage } from '../services/search/reindex.js';
import { renewWordLists, settleImportedWords } from '../services/search/word-lists.js';
import type { Services } from '../services/services.js';
import type { Task } from './task.js';

const CHANGES_WORTH_FOLDING = 20;

export function searchTasks(services: Pick<Services, 'db' | 'settings' | 'search'>): Task[] {
  const { db, search } = services;
  return [
    // A trigger on the shop's settings queues this one.
    { name: 'follow_search_language', run: () => followShopLanguage(services) },
    {
      name: 'renew-word-lists',
      cron: '* * * * *',
      run: () => renewWordLists(db, search.lexicon, { waitForPause: true }),
    },
    { name: 'settle-imported-words', run: () => settleImportedWords(db, search.lexicon) },
    { name: 'fold-vocabulary', cron: '*/10 * * * *', run: () => foldVocabulary(db, CHANGES_WORTH_FOLDING) },
    { name: 'settle-search-index', cron: '*/10 * * * *', run: () => settleSearchIndex(db) },
    { name: 'prune-search-counts', cron: '23 0 * * *', run: () => pruneSearchCounts(db) },
  ];
}
