// The only file that touches graphile-worker's private tables, for what its public view and functions cannot
// do: renew a lock, free one job, and read a payload. The tables may change in any release, so its version is
// pinned, and test/db/graphile-private.test.ts fails when the version or the tables differ.
import sql, { raw } from 'sql-template-tag';
import type { Db } from './database.js';

const INTERRUPTED = 'The process running this job stopped.';

/** The flag of a job that was queued with a key. The queue erases the key itself when the job is replaced. */
export const KEYED = 'keyed';

/** The job that took over this one's key does its work. The scheduler sets no flags, but marks its payloads. */
const REPLACED = `(key IS NULL AND (flags -> '${KEYED}' IS NOT NULL OR payload -> '_cron' IS NOT NULL))`;

export async function wasJobReplaced(db: Db, jobId: string): Promise<boolean> {
  const found = await db.run(sql`
    SELECT FROM graphile_worker._private_jobs WHERE id = ${jobId} AND ${raw(REPLACED)}`);
  return found > 0;
}

export async function renewJobLocks(db: Db, jobIds: string[]): Promise<void> {
  await db.run(sql`
    UPDATE graphile_worker._private_jobs
    SET locked_at = now()
    WHERE id = ANY (${jobIds}::bigint[]) AND locked_at IS NOT NULL`);
}

/**
 * Frees the jobs whose locks nobody has renewed. An interrupted last attempt is given back once,
 * and only once, in case it is the job that brings the process down. A job that has been replaced
 * has lost its attempts and would be listed as failed, so it is dropped unless it is still running.
 */
export async function unlockAbandonedJobs(db: Db, afterSeconds: number): Promise<void> {
  const abandoned = sql`locked_at < now() - make_interval(secs => ${afterSeconds})`;
  await db.run(sql`
    WITH dropped AS (
      DELETE FROM graphile_worker._private_jobs
      WHERE (${abandoned} OR (locked_at IS NULL AND attempts >= max_attempts)) AND ${raw(REPLACED)}
      RETURNING job_queue_id, locked_by
    )
    UPDATE graphile_worker._private_job_queues
    SET locked_at = NULL, locked_by = NULL
    WHERE (id, locked_by) IN (SELECT job_queue_id, locked_by FROM dropped)`);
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

/**
 * The name under which jobs appear among the tables of a backup. They travel by the names of their task and
 * queue, because the tables' layout changes between versions and a running process remembers the task ids.
 */
export const JOBS = 'graphile_worker.jobs';

/** A job that is running has not finished as far as the backup knows, so it gets that attempt back. */
export const SELECT_JOBS = `
  SELECT t.identifier, q.queue_name, j.payload, j.priority, j.run_at,
         j.attempts - (j.locked_at IS NOT NULL)::int, j.max_attempts, j.last_error, j.key, j.created_at, j.updated_at
  FROM graphile_worker._private_jobs j
  JOIN graphile_worker._private_tasks t ON t.id = j.task_id
  LEFT JOIN graphile_worker._private_job_queues q ON q.id = j.job_queue_id
  WHERE NOT ${REPLACED}
  ORDER BY j.id`;

export const STAGED_JOBS = 'staged_jobs';

export const STAGE_JOBS = `
  CREATE TEMPORARY TABLE ${STAGED_JOBS} (
    task text, queue_name text, payload json, priority smallint, run_at timestamptz,
    attempts smallint, max_attempts smallint, last_error text, key text, created_at timestamptz, updated_at timestamptz
  ) ON COMMIT DROP`;

export const REPLACE_JOBS = `
  DELETE FROM graphile_worker._private_jobs;
  DELETE FROM graphile_worker._private_job_queues;

  INSERT INTO graphile_worker._private_tasks (identifier)
  SELECT DISTINCT task FROM ${STAGED_JOBS}
  ON CONFLICT DO NOTHING;

  INSERT INTO graphile_worker._private_job_queues (queue_name)
  SELECT DISTINCT queue_name FROM ${STAGED_JOBS} WHERE queue_name IS NOT NULL
  ON CONFLICT DO NOTHING;

  INSERT INTO graphile_worker._private_jobs
    (task_id, job_queue_id, payload, priority, run_at, attempts, max_attempts, last_error, key, created_at, updated_at,
     flags)
  SELECT t.id, q.id, payload, priority, run_at, attempts, max_attempts, last_error, key, s.created_at, updated_at,
         CASE WHEN key IS NOT NULL THEN jsonb_build_object('${KEYED}', true) END
  FROM ${STAGED_JOBS} s
  JOIN graphile_worker._private_tasks t ON t.identifier = s.task
  LEFT JOIN graphile_worker._private_job_queues q USING (queue_name)
  ORDER BY s.ctid`;
