import type { Database } from '../../db/database.js';
import { foldVocabulary } from '../../repositories/search/vocabulary.js';
import { clearWordLists, findBacklog, listWord } from '../../repositories/search/word-lists.js';
import type { LiveLexicon } from './lexicon.js';

/** A word is listed when this many products have it, and this share of them. */
const COMMON = { products: 1000, share: 0.01 };
/** Each product in the backlog costs every broad search one lookup. */
const BACKLOG = { products: 400, share: 0.002 };
/** An import is left to finish, but edits that never pause do not put the work off for good. */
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

/** Does at once what the regular jobs would do within minutes. Every process starts sooner with folded counts. */
export async function settleImportedWords(db: Database, lexicon: LiveLexicon): Promise<void> {
  await foldVocabulary(db, 1);
  await renewWordLists(db, lexicon, { waitForPause: false });
}
