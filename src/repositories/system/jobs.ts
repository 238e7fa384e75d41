import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';

export interface JobOptions {
  runAt?: Date;
  /** A waiting job with the same key is replaced. */
  jobKey?: string;
  /** 25 by default, which with growing pauses spans about four days. */
  maxAttempts?: number;
  /** Jobs of one queue run one at a time. */
  queueName?: string;
}

const INTERRUPTED = 'The process running this job stopped.';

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
      run_at => ${options.runAt ?? null}::timestamptz,
      max_attempts => ${options.maxAttempts ?? null}::int,
      job_key => ${options.jobKey ?? null}::text
    )`);
}

export async function renewJobLocks(db: Db, jobIds: string[]): Promise<void> {
  await db.run(sql`
    UPDATE graphile_worker._private_jobs
    SET locked_at = now()
    WHERE id = ANY (${jobIds}::bigint[]) AND locked_at IS NOT NULL`);
}

/**
 * Frees the jobs whose locks nobody has renewed. An interrupted last attempt is given back once,
 * and only once, in case it is the job that brings the process down. A scheduled job whose next run
 * has been queued meanwhile has lost its key and its attempts to that run, and is dropped.
 */
export async function unlockAbandonedJobs(db: Db, afterSeconds: number): Promise<void> {
  const abandoned = sql`locked_at < now() - make_interval(secs => ${afterSeconds})`;
  await db.run(sql`
    DELETE FROM graphile_worker._private_jobs
    WHERE ${abandoned} AND key IS NULL AND payload -> '_cron' IS NOT NULL`);
  await db.run(sql`
    WITH freed AS (
      UPDATE graphile_worker._private_jobs
      SET locked_at = NULL,
          locked_by = NULL,
          attempts = CASE WHEN last_error = ${INTERRUPTED} THEN attempts ELSE least(attempts, max_attempts - 1) END,
          last_error = ${INTERRUPTED}
      WHERE ${abandoned}
      RETURNING job_queue_id
    )
    UPDATE graphile_worker._private_job_queues
    SET locked_at = NULL, locked_by = NULL
    WHERE id IN (SELECT job_queue_id FROM freed)`);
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
