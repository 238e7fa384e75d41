import type { Db } from '../db/database.js';
import { loadRevisions } from '../repositories/revisions.js';
import { coalesce } from './coalesce.js';

export interface Watched<Value> {
  readonly current: Value;
}

/** Keeps small tables in memory. A table names its subject in a migration, with `revise_on_change`. */
export interface Revisions {
  watch<Value>(subject: string, load: (db: Db) => Promise<Value>): Promise<Watched<Value>>;
  /** Reloads whatever any process has changed. Every request and job begins with this one query. */
  refresh(): Promise<void>;
}

export function createRevisions(db: Db): Revisions {
  const watchers: ((tokens: Map<string, string>) => Promise<void>)[] = [];

  async function watch<Value>(subject: string, load: (db: Db) => Promise<Value>): Promise<Watched<Value>> {
    // The token is read before the data, so a change between the two is loaded again and never missed.
    let token = (await loadRevisions(db)).get(subject);
    const watched: { current: Value } = { current: await load(db) };
    watchers.push(async (tokens) => {
      if (tokens.get(subject) === token) return;
      watched.current = await load(db);
      token = tokens.get(subject);
    });
    return watched;
  }

  const refresh = coalesce(async () => {
    const tokens = await loadRevisions(db);
    for (const watcher of watchers) await watcher(tokens);
  });

  return { watch, refresh };
}
