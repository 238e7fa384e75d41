import type { Db } from '../../db/database.js';
import { mayBePersonal } from '../../domain/search/query.js';
import type { Log } from '../../integrations/log.js';
import { addSearchCounts, type SearchCount } from '../../repositories/search/counts.js';

const FLUSH_MS = 30_000;
/** Further queries go uncounted until the next flush. */
const MAX_WAITING = 1000;

/** Counts searches in memory and writes them together, so that no shopper waits for a write. */
export interface Recorder {
  record(query: string, results: number): void;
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

  function record(typed: string, results: number): void {
    const query = typed.toLowerCase();
    const searches = (waiting.get(query)?.searches ?? 0) + 1;
    if (mayBePersonal(query) || (searches === 1 && waiting.size >= MAX_WAITING)) return;
    waiting.set(query, { query, searches, results });
    timer ??= setTimeout(() => void flush(), FLUSH_MS).unref();
  }

  return { record, flush };
}
