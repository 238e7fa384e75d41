import { setTimeout as sleep } from 'node:timers/promises';
import sql from 'sql-template-tag';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { unlockAbandonedJobs } from '../../src/db/graphile-private.js';
import { type JobRunner, runDueJobs, startJobRunner } from '../../src/jobs/runner.js';
import type { Task } from '../../src/jobs/task.js';
import { countJobs } from '../../src/repositories/system/job-failures.js';
import { queueJob } from '../../src/repositories/system/jobs.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { deleteJobs, failFirstQuery, scheduleSinceTwoDaysAgo, takeJobsAndDie } from '../support/job-queue.js';

let database: TestDatabase;
let runners: JobRunner[];
let seen: unknown[];
const note: Task = { name: 'note', run: async (payload) => void seen.push(payload) };

beforeEach(async () => {
  database = await createTestDatabase();
  runners = [];
  seen = [];
});

afterEach(async () => {
  await Promise.all(runners.map((runner) => runner.stop()));
  await database.drop();
});

function start(task: Task, heartbeatMs = 200) {
  const runner = startJobRunner({
    db: database.db,
    tasks: [task],
    heartbeatMs,
    onFailure() {},
    onError() {},
  });
  runners.push(runner);
  return runner;
}

describe('draining the queue', () => {
  it('runs what was committed and is due, in order within a queue', async () => {
    const { db } = database;
    for (const n of [1, 2, 3]) await queueJob(db, 'note', { n }, { queueName: 'line' });
    await queueJob(db, 'note', { n: 4 }, { delayMs: 3_600_000 });
    const rolledBack = db.transaction(async (tx) => {
      await queueJob(tx, 'note', { n: 5 });
      throw new Error('no');
    });
    await expect(rolledBack).rejects.toThrow('no');
    expect(await runDueJobs(db, [note])).toEqual([]);
    expect(seen).toEqual([{ n: 1 }, { n: 2 }, { n: 3 }]);
  });

  it('reports a job that throws, and whether it will be retried', async () => {
    const error = new Error('no');
    await queueJob(database.db, 'fail', {}, { maxAttempts: 1 });
    const failures = await runDueJobs(database.db, [{ name: 'fail', run: () => Promise.reject(error) }]);
    expect(failures).toEqual([{ task: 'fail', error, isLast: true }]);
  });
});

describe('a job left locked by a killed process', () => {
  it('runs again with the rest of its queue, even when that was its last attempt', async () => {
    const { db } = database;
    await queueJob(db, 'note', { n: 1 }, { queueName: 'line', maxAttempts: 1 });
    await takeJobsAndDie(db, { secondsAgo: 0 });
    await queueJob(db, 'note', { n: 2 }, { queueName: 'line' });
    start(note, 50);
    await expect.poll(() => seen).toEqual([{ n: 1 }, { n: 2 }]);
  });
});

describe('a scheduled job whose process is killed twice', () => {
  let queueRun: () => Promise<void>;

  beforeEach(async () => {
    const { db } = database;
    // A run that was missed is made up for at once, which shows what the scheduler queues.
    await scheduleSinceTwoDaysAgo(db, 'note');
    const runner = start({ ...note, cron: '0 3 * * *' });
    await expect.poll(() => seen).not.toEqual([]);
    await runner.stop();
    await deleteJobs(db);
    queueRun = () => queueJob(db, 'note', seen[0], { jobKey: 'cron:note', maxAttempts: 3 });

    await queueRun();
    await takeAndDie();
    await unlockAbandonedJobs(db, 30);
    await takeAndDie();
  });

  function takeAndDie() {
    return takeJobsAndDie(database.db, { secondsAgo: 60 });
  }

  it('is tried again', async () => {
    await unlockAbandonedJobs(database.db, 30);
    expect(await countJobs(database.db)).toEqual({ running: 0, waiting: 0, retrying: 1, failed: 0 });
  });

  it('gives way to its next run, and is not listed as failed', async () => {
    await queueRun();
    await unlockAbandonedJobs(database.db, 30);
    expect(await countJobs(database.db)).toEqual({ running: 0, waiting: 1, retrying: 0, failed: 0 });
  });

  it('is left alone by its next run while it is alive', async () => {
    await queueRun();
    await unlockAbandonedJobs(database.db, 300);
    expect(await countJobs(database.db)).toEqual({ running: 1, waiting: 1, retrying: 0, failed: 0 });
  });
});

describe('a job with a key', () => {
  const options = { jobKey: 'hat', queueName: 'line', maxAttempts: 1 };

  it('gives way to its replacement when its process is killed, and frees their queue', async () => {
    const { db } = database;
    await queueJob(db, 'note', { n: 1 }, options);
    await takeJobsAndDie(db, { secondsAgo: 60 });
    await queueJob(db, 'note', { n: 2 }, options);
    await unlockAbandonedJobs(db, 30);
    expect(await countJobs(db)).toEqual({ running: 0, waiting: 1, retrying: 0, failed: 0 });
    await runDueJobs(db, [note]);
    expect(seen).toEqual([{ n: 2 }]);
  });

  it('is not listed or reported as failed when it throws after being replaced', async () => {
    const { db } = database;
    const overtaken: Task = {
      name: 'note',
      async run(payload) {
        if (seen.push(payload) > 1) return;
        await queueJob(db, 'note', { n: 2 }, options);
        throw new Error('no');
      },
    };
    await queueJob(db, 'note', { n: 1 }, options);
    expect(await runDueJobs(db, [overtaken])).toMatchObject([{ isLast: false }]);
    expect(seen).toEqual([{ n: 1 }, { n: 2 }]);
    expect(await countJobs(db)).toEqual({ running: 0, waiting: 0, retrying: 0, failed: 0 });
  });

  it('is listed as failed until it is replaced', async () => {
    const { db } = database;
    await queueJob(db, 'fail', {}, options);
    await runDueJobs(db, [{ name: 'fail', run: () => Promise.reject(new Error('no')) }]);
    await unlockAbandonedJobs(db, 30);
    expect(await countJobs(db)).toMatchObject({ waiting: 0, failed: 1 });
    await queueJob(db, 'fail', {}, options);
    await unlockAbandonedJobs(db, 30);
    expect(await countJobs(db)).toMatchObject({ waiting: 1, failed: 0 });
  });

  it('runs again after a kill when release 1 queued it, without the mark', async () => {
    const { db } = database;
    await db.run(sql`SELECT FROM graphile_worker.add_job('note', '{"n": 1}', job_key => 'hat')`);
    await takeJobsAndDie(db, { secondsAgo: 60 });
    await unlockAbandonedJobs(db, 30);
    await runDueJobs(db, [note]);
    expect(seen).toEqual([{ n: 1 }]);
  });
});

describe('a slow job with two runners', () => {
  it('runs once, and is waited for when its runner stops', async () => {
    const slow: Task = {
      name: 'slow',
      async run() {
        seen.push('began');
        await sleep(4_500);
        seen.push('ended');
      },
    };
    const first = start(slow, 300);
    await queueJob(database.db, 'slow', {});
    await expect.poll(() => seen).toEqual(['began']);
    start(slow, 300);
    await first.stop();
    expect(seen).toEqual(['began', 'ended']);
  });
});

describe('a runner whose first query fails', () => {
  it('takes jobs all the same', async () => {
    await queueJob(database.db, 'note', { n: 1 });
    await failFirstQuery(database.db);
    start(note, 50);
    await expect.poll(() => seen).toEqual([{ n: 1 }]);
  });
});

describe('a runner whose connections are all cut during a job', () => {
  it('goes on to later jobs', async () => {
    const { db } = database;
    const cutting: Task = {
      name: 'note',
      async run(payload) {
        if (seen.push(payload) > 1) return;
        await db.run(sql`SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database()
                         AND usename = current_user ORDER BY pid = pg_backend_pid()`);
      },
    };
    start(cutting, 100);
    await queueJob(db, 'note', { n: 1 });
    await expect.poll(() => seen).not.toEqual([]);
    await expect.poll(() => queueJob(db, 'note', { n: 2 }).then(() => true)).toBe(true);
    await expect.poll(() => seen).toContainEqual({ n: 2 });
  });
});
