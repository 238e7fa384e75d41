import type { Db } from '../../db/database.js';
import { coalesce } from '../../platform/coalesce.js';
import { type DatabaseState, loadRevisions } from '../../repositories/system/revisions.js';

export interface Watched<Value> {
  readonly current: Value;
}

/** Keeps what a process holds in memory as new as the last `refresh`. */
export interface Revisions {
  /** For a small table, which is read whole. It names its subject in a migration, with `revise_on_change`. */
  watch<Value>(subject: string, load: (db: Db) => Promise<Value>): Promise<Watched<Value>>;
  /** For a large one, which reads its own changes when it is needed, and not at all if nothing was written. */
  follow<Value>(catchUp: () => Promise<Value>): () => Promise<Value>;
  /** Reloads whatever any process has changed. Every request and job begins with this one query. */
  refresh(): Promise<void>;
}

export function createRevisions(db: Db): Revisions {
  const watchers: ((tokens: DatabaseState['tokens']) => Promise<void>)[] = [];
  let lastSnapshot: string | undefined;
  /** Rises with each refresh that finds the database written to. */
  let turn = 0;

  async function watch<Value>(subject: string, load: (db: Db) => Promise<Value>): Promise<Watched<Value>> {
    // The token is read before the data, so a change between the two is loaded again and never missed.
    let token = (await loadRevisions(db)).tokens[subject];
    const watched: { current: Value } = { current: await load(db) };
    watchers.push(async (tokens) => {
      if (tokens[subject] === token) return;
      watched.current = await load(db);
      token = tokens[subject];
    });
    return watched;
  }

  function follow<Value>(catchUp: () => Promise<Value>): () => Promise<Value> {
    let last: { turn: number; value: Value } | undefined;
    return coalesce(async () => {
      const began = turn;
      if (last?.turn !== began) last = { turn: began, value: await catchUp() };
      return last.value;
    });
  }

  const refresh = coalesce(async () => {
    const { snapshot, tokens } = await loadRevisions(db);
    for (const watcher of watchers) await watcher(tokens);
    if (snapshot !== lastSnapshot) turn++;
    lastSnapshot = snapshot;
  });

  return { watch, follow, refresh };
}
