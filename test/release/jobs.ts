import { setTimeout as sleep } from 'node:timers/promises';
import type { Connection } from './connection.js';

const PATIENCE_MS = 60_000;

/** Waits until no job is running or due. One that has failed is not due until its retry. */
export async function jobsDone(db: Connection) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    const due = await db.value(`
      SELECT string_agg(task_identifier, ', ') FROM graphile_worker.jobs
      WHERE locked_at IS NOT NULL OR (run_at <= now() AND attempts < max_attempts)`);
    if (!due) return;
    if (Date.now() > deadline) throw new Error(`These jobs were not done: ${due}`);
    await sleep(10);
  }
}
