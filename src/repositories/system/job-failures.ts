import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Paging } from '../../platform/paging.js';

export interface JobCounts {
  running: number;
  waiting: number;
  retrying: number;
  failed: number;
}

export interface TroubledJob {
  id: number;
  task: string;
  attempts: number;
  maxAttempts: number;
  error: string;
  failedAt: Date;
  /** Null when it has no attempts left. */
  retryAt: Date | null;
}

const TROUBLED = sql`locked_at IS NULL AND attempts > 0`;
const FAILED = sql`locked_at IS NULL AND attempts >= max_attempts`;

export function countJobs(db: Db): Promise<JobCounts> {
  return db.one(sql`
    SELECT count(locked_at) AS running,
           count(*) FILTER (WHERE locked_at IS NULL AND attempts = 0) AS waiting,
           count(*) FILTER (WHERE ${TROUBLED} AND attempts < max_attempts) AS retrying,
           count(*) FILTER (WHERE ${FAILED}) AS failed
    FROM graphile_worker.jobs`);
}

/** Those that have failed for good come first. */
export function listTroubledJobs(db: Db, { pageSize, offset }: Paging): Promise<TroubledJob[]> {
  return db.rows(sql`
    SELECT id, task_identifier AS task, attempts, max_attempts, updated_at AS failed_at,
           left(coalesce(last_error, ''), 500) AS error,
           CASE WHEN attempts < max_attempts THEN run_at END AS retry_at
    FROM graphile_worker.jobs
    WHERE ${TROUBLED}
    ORDER BY attempts < max_attempts, id DESC
    LIMIT ${pageSize} OFFSET ${offset}`);
}

/** Gives one job, or every failed one, all its attempts back. */
export function retryJobs(db: Db, which: number | 'failed'): Promise<{ task: string }[]> {
  return db.rows(sql`
    WITH chosen AS (
      SELECT id, task_identifier AS task FROM graphile_worker.jobs
      WHERE ${which === 'failed' ? FAILED : sql`${TROUBLED} AND id = ${which}`}
    )
    SELECT task
    FROM graphile_worker.reschedule_jobs(ARRAY(SELECT id FROM chosen), run_at => now(), attempts => 0)
    JOIN chosen USING (id)`);
}

export function discardJob(db: Db, id: number): Promise<{ task: string } | undefined> {
  return db.maybe(sql`
    WITH chosen AS (SELECT id, task_identifier AS task FROM graphile_worker.jobs WHERE ${FAILED} AND id = ${id})
    SELECT task FROM graphile_worker.complete_jobs(ARRAY(SELECT id FROM chosen)) JOIN chosen USING (id)`);
}
