import type { Db } from '../../db/database.js';
import { mayBePersonal } from '../../domain/search/query.js';
import type { Log } from '../../integrations/log.js';
import { addSearchCounts, type SearchCount } from '../../repositories/search/counts.js';

const FLUSH_MS = 30_000;
/** Further queries go uncounted until the next flush. */
const MAX_WAITING = 1000;

/** What a shopper did with a product that a search found. */
type Outcome = 'opened' | 'added';

/** Counts searches in memory and writes them together, so that no shopper waits for a write. */
export interface Recorder {
  record(query: string, results: number): void;
  recordOutcome(query: string, outcome: Outcome): void;
  flush(): Promise<void>;
}

export function createRecorder({ db, log }: { db: Db; log: Log }): Recorder {
  const waiting = new Map<string, SearchCount>();
  let timer: NodeJS.Timeout | undefined;
  let writing = Promise.resolve();

  function flush(): Promise<void> {
    clearTimeout(timer);
    timer = undefined;
    const counts = [...waiting.values()];
    waiting.clear();
    if (counts.length === 0) return writing;
    writing = writing
      .then(() => addSearchCounts(db, counts))
      .catch((err) => log.warn({ err }, 'Search counts could not be written'));
    return writing;
  }

  /** Undefined for a query that is not counted. */
  function countOf(typed: string): SearchCount | undefined {
    const query = typed.toLowerCase();
    if (waiting.has(query) || mayBePersonal(query) || waiting.size >= MAX_WAITING) return waiting.get(query);
    const count = { query, searches: 0, results: null, opened: 0, added: 0 };
    waiting.set(query, count);
    timer ??= setTimeout(() => void flush(), FLUSH_MS).unref();
    return count;
  }

  function record(query: string, results: number): void {
    const count = countOf(query);
    if (count) Object.assign(count, { searches: count.searches + 1, results });
  }

  function recordOutcome(query: string, outcome: Outcome): void {
    const count = countOf(query);
    if (count) count[outcome]++;
  }

  return { record, recordOutcome, flush };
}
