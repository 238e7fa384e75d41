// The only file through which tests and benchmarks reach graphile-worker's private tables.
import sql, { raw } from 'sql-template-tag';
import type { Db } from '../../src/db/database.js';

/** The public view of jobs, with the payload that it leaves out. */
export const JOBS_WITH_PAYLOADS = sql`(
  SELECT j.*, p.payload FROM graphile_worker.jobs j JOIN graphile_worker._private_jobs p USING (id))`;

/** Deletes the jobs that are not running. */
export async function deleteJobs(db: Db) {
  await db.run(sql`SELECT FROM graphile_worker.complete_jobs(ARRAY(SELECT id FROM graphile_worker.jobs))`);
}

export async function makeJobsDue(db: Db) {
  await db.run(sql`
    SELECT FROM graphile_worker.reschedule_jobs(
      ARRAY(SELECT id FROM graphile_worker.jobs WHERE run_at > now()), run_at => now())`);
}

/** Leaves every job and queue as a process does that takes them and is killed. */
export async function takeJobsAndDie(db: Db, { secondsAgo }: { secondsAgo: number }) {
  const lock = sql`locked_at = now() - make_interval(secs => ${secondsAgo}), locked_by = 'dead'`;
  await db.run(sql`UPDATE graphile_worker._private_jobs SET ${lock}, attempts = attempts + 1`);
  await db.run(sql`UPDATE graphile_worker._private_job_queues SET ${lock}`);
}

export async function expireLocks(db: Db, { olderThanSeconds }: { olderThanSeconds: number }) {
  await db.run(sql`
    UPDATE graphile_worker._private_jobs SET locked_at = '2000-01-01'
    WHERE locked_at < now() - make_interval(secs => ${olderThanSeconds})`);
}

/** The next runner then finds that a daily task has missed a run. */
export async function scheduleSinceTwoDaysAgo(db: Db, task: string) {
  await db.run(sql`
    INSERT INTO graphile_worker._private_known_crontabs (identifier, known_since)
    VALUES (${task}, now() - interval '2 days')`);
}

/** Runs PL/pgSQL `statements` for each job's row at a trigger's `moment`, such as `AFTER DELETE`. */
export async function onJobChange(db: Db, moment: string, statements: string) {
  await db.run(sql`
    CREATE FUNCTION graphile_worker.on_change() RETURNS trigger LANGUAGE plpgsql
    AS $$ BEGIN ${raw(statements)}; END $$`);
  await db.run(sql`
    CREATE TRIGGER on_change ${raw(moment)} ON graphile_worker._private_jobs
    FOR EACH ROW EXECUTE FUNCTION graphile_worker.on_change()`);
}

/** Fails the first query of the next runner, which registers its tasks. */
export async function failFirstQuery(db: Db) {
  await db.run(sql`CREATE SEQUENCE graphile_worker.tries`);
  await db.run(sql`
    CREATE FUNCTION graphile_worker.fail_once() RETURNS trigger LANGUAGE plpgsql
    AS $$ BEGIN IF nextval('graphile_worker.tries') = 1 THEN RAISE disk_full; END IF; RETURN NULL; END $$`);
  await db.run(sql`
    CREATE TRIGGER fail_once BEFORE INSERT ON graphile_worker._private_tasks
    EXECUTE FUNCTION graphile_worker.fail_once()`);
}

/** Each private table's columns, as `name type`. */
export async function describePrivateTables(db: Db) {
  const tables = await db.rows<{ name: string; columns: string }>(sql`
    SELECT table_name AS name, string_agg(column_name || ' ' || udt_name, ', ' ORDER BY ordinal_position) AS columns
    FROM information_schema.columns
    WHERE table_schema = 'graphile_worker' AND starts_with(table_name, '_private_')
    GROUP BY table_name`);
  return Object.fromEntries(
    tables.map(({ name, columns }) => [name.replace('_private_', ''), columns.split(', ')]),
  );
}
