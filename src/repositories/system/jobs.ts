import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import { KEYED } from '../../db/graphile-private.js';

export interface JobOptions {
  /** A delay and not a moment, because the queue keeps the database's time. */
  delayMs?: number;
  /** A waiting job with the same key is replaced. A running one goes on, but is not tried again. */
  jobKey?: string;
  /** 25 by default, which with growing pauses spans about four days. */
  maxAttempts?: number;
  /** Jobs of one queue run one at a time. */
  queueName?: string;
  /** Of the jobs that are due, those with a lower number run first. 0 by default. */
  priority?: number;
}

/** Pass the transaction that causes the job, so that both happen or neither does. */
export async function queueJob(
  db: Db,
  task: string,
  payload: unknown,
  options: JobOptions = {},
): Promise<void> {
  await db.run(sql`
    SELECT FROM graphile_worker.add_job(
      ${task},
      payload => ${JSON.stringify(payload ?? {})}::json,
      queue_name => ${options.queueName ?? null}::text,
      run_at => clock_timestamp() + make_interval(secs => ${(options.delayMs ?? 0) / 1000}),
      max_attempts => ${options.maxAttempts ?? null}::int,
      priority => ${options.priority ?? null}::int,
      job_key => ${options.jobKey ?? null}::text,
      flags => ${options.jobKey ? [KEYED] : null}::text[]
    )`);
}

/** Whether any of the named tasks has a job that is running, or could run now. */
export async function hasDueJobs(db: Db, taskNames: string[]): Promise<boolean> {
  const { due } = await db.one<{ due: boolean }>(sql`
    SELECT EXISTS (
      SELECT FROM graphile_worker.jobs
      WHERE task_identifier = ANY (${taskNames})
        AND (locked_at IS NOT NULL OR (run_at <= now() AND attempts < max_attempts))
    ) AS due`);
  return due;
}
