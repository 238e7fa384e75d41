import type { Database } from '../../db/database.js';
import { foldVocabulary } from '../../repositories/search/vocabulary.js';
import { clearWordLists, findBacklog, listWord } from '../../repositories/search/word-lists.js';
import type { LiveLexicon } from './lexicon.js';

/** A word gets a list when at least this many products have it, and at least this share of all products. */
const COMMON = { products: 1000, share: 0.01 };
/** The lists are made again once the backlog is this long, since every search that uses them reads all of it. */
const BACKLOG = { products: 400, share: 0.002 };
/** The job waits for a pause in the edits, so that an import can finish, but it does not wait for ever. */
const WAIT_SECONDS = { afterLast: 10, afterFirst: 1800 };

/** Searches use the former lists until the new ones are committed, and no edit waits for them. */
export function makeWordLists(db: Database, lexemes: readonly string[]): Promise<void> {
  return db.transaction(async (tx) => {
    if (!(await clearWordLists(tx))) return;
    for (const lexeme of lexemes) await listWord(tx, lexeme);
  });
}

/** Lists the common words afresh, if enough products have been reworded to make it worth while. */
export async function renewWordLists(
  db: Database,
  lexicon: LiveLexicon,
  { waitForPause }: { waitForPause: boolean },
): Promise<void> {
  const { size, secondsSinceFirst, secondsSinceLast } = await findBacklog(db);
  const isBusy = secondsSinceLast < WAIT_SECONDS.afterLast && secondsSinceFirst < WAIT_SECONDS.afterFirst;
  if (size < BACKLOG.products || (isBusy && waitForPause)) return;
  const { vocabulary } = await lexicon.current();
  if (size < BACKLOG.share * vocabulary.documents) return;
  const least = Math.max(COMMON.products, COMMON.share * vocabulary.documents);
  await makeWordLists(db, vocabulary.lexemesUsed(least));
}

/** After an import, adds up the vocabulary's changes and makes the word lists without waiting for their jobs. */
export async function settleImportedWords(db: Database, lexicon: LiveLexicon): Promise<void> {
  await foldVocabulary(db, 1);
  await renewWordLists(db, lexicon, { waitForPause: false });
}
