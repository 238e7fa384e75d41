// Jobs travel by the names of their task and queue rather than as graphile-worker's own tables, whose
// layout changes between its versions and whose task ids a running process remembers.

/** The name under which jobs appear among the tables of a copy. */
export const JOBS = 'graphile_worker.jobs';

/** A job that is running has not finished as far as the copy knows, so it gets that attempt back. */
export const SELECT_JOBS = `
  SELECT t.identifier, q.queue_name, j.payload, j.priority, j.run_at,
         j.attempts - (j.locked_at IS NOT NULL)::int, j.max_attempts, j.last_error, j.key, j.created_at, j.updated_at
  FROM graphile_worker._private_jobs j
  JOIN graphile_worker._private_tasks t ON t.id = j.task_id
  LEFT JOIN graphile_worker._private_job_queues q ON q.id = j.job_queue_id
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
    (task_id, job_queue_id, payload, priority, run_at, attempts, max_attempts, last_error, key, created_at, updated_at)
  SELECT t.id, q.id, payload, priority, run_at, attempts, max_attempts, last_error, key, s.created_at, updated_at
  FROM ${STAGED_JOBS} s
  JOIN graphile_worker._private_tasks t ON t.identifier = s.task
  LEFT JOIN graphile_worker._private_job_queues q USING (queue_name)
  ORDER BY s.ctid`;
