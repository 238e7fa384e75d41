import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import * as worker from 'graphile-worker';
import type { Database } from '../db/database.js';
import { renewJobLocks, unlockAbandonedJobs, wasJobReplaced } from '../db/graphile-private.js';
import { outageOf } from '../platform/outage.js';
import { hasDueJobs } from '../repositories/system/jobs.js';
import type { Task } from './task.js';

export interface JobFailure {
  task: string;
  error: unknown;
  /** The job will not be tried again. */
  isLast: boolean;
}

export interface JobRunnerOptions {
  db: Database;
  tasks: Task[];
  onFailure(failure: JobFailure): void;
  /** The runner itself was held up, as when the database is down. It carries on by itself. */
  onError(error: unknown): void;
  /** How often running jobs are marked as alive. */
  heartbeatMs?: number;
}

export interface JobRunner {
  /** Takes no more jobs, and waits for the running ones. */
  stop(): Promise<void>;
}

/** Four gateways and the mail server can all hang. A worker that waits on them holds no connection. */
const CONCURRENCY = 8;
const HEARTBEAT_MS = 5_000;
/** A job whose lock has missed this many heartbeats belongs to a dead process. */
const ABANDONED_AFTER_BEATS = 6;
const WAKE_AFTER_MS = [5, 40, 300];
const DAY_MS = 86_400_000;

function workerOptions(
  { db, tasks, onFailure }: Pick<JobRunnerOptions, 'db' | 'tasks' | 'onFailure'>,
  running: Set<string>,
  stop?: AbortSignal,
): worker.RunnerOptions {
  const adapt =
    (task: Task): worker.Task =>
    async (payload, { job }) => {
      const isLast = job.attempts >= job.max_attempts;
      running.add(job.id);
      try {
        await task.run(payload, { number: job.attempts, isLast, stop });
      } catch (error) {
        // The next try is the job that replaced this one, which ends here so that it is not listed as failed.
        const wasReplaced = await wasJobReplaced(db, job.id).catch(() => false);
        onFailure({ task: task.name, error, isLast: isLast && !wasReplaced });
        if (!wasReplaced) throw error;
      } finally {
        running.delete(job.id);
      }
    };
  return {
    pgPool: db.pool,
    taskList: Object.fromEntries(tasks.map((task) => [task.name, adapt(task)])),
    noHandleSignals: true,
    logger: new worker.Logger(() => () => {}),
  };
}

function schedule(tasks: Task[]): worker.ParsedCronItem[] {
  return worker.parseCronItems(
    tasks.flatMap(({ name, cron }) => {
      if (!cron) return [];
      // A daily task that was missed while the shop was stopped is made up for. An hourly one soon comes round.
      const backfillPeriod = cron.split(' ')[1] === '*' ? 0 : DAY_MS;
      const options = { backfillPeriod, maxAttempts: 3, jobKey: `cron:${name}` };
      return [{ task: name, identifier: name, match: cron, options }];
    }),
  );
}

async function pause(ms: number, signal: AbortSignal): Promise<void> {
  await sleep(ms, undefined, { signal }).catch(() => {});
}

/**
 * A worker looks for more work before its last job has let go of its queue, finds none, and would sleep
 * for two seconds. Waking it keeps a long queue, such as the mail's, moving.
 */
function keepQueuesMoving({ events }: worker.Runner): void {
  let isStopping = false;
  events.once('worker:release', () => {
    isStopping = true;
  });
  events.on('job:complete', ({ job, worker: { workerPool } }) => {
    if (job.job_queue_id === null) return;
    const wake = (): void => {
      if (!isStopping) workerPool.nudge(1);
    };
    for (const ms of WAKE_AFTER_MS) setTimeout(wake, ms).unref();
  });
}

/**
 * graphile-worker remembers the outcome of its first query, even a failure, and then never takes a job.
 * This settles if the workers meet an error before any of them has had an answer.
 */
function falseStart(events: worker.WorkerEvents): Promise<unknown> {
  return new Promise((resolve) => {
    const onError = ({ error }: { error: unknown }): void => resolve(error);
    const onAnswer = (): void => void events.off('worker:getJob:error', onError);
    events
      .once('worker:getJob:error', onError)
      .once('worker:getJob:empty', onAnswer)
      .once('job:start', onAnswer);
  });
}

/** graphile-worker ends when its scheduler loses the database, so it is started again until we are stopped. */
async function keepWorking(
  options: JobRunnerOptions,
  running: Set<string>,
  signal: AbortSignal,
): Promise<void> {
  const parsedCronItems = schedule(options.tasks);
  while (!signal.aborted) {
    try {
      const events: worker.WorkerEvents = new EventEmitter();
      const failedToStart = falseStart(events);
      const runner = await worker.run({
        ...workerOptions(options, running, signal),
        parsedCronItems,
        concurrency: CONCURRENCY,
        events,
      });
      keepQueuesMoving(runner);
      const stop = (): void => void runner.stop().catch(() => {});
      void failedToStart.then(options.onError).then(stop);
      if (signal.aborted) stop();
      signal.addEventListener('abort', stop);
      await runner.promise.finally(() => signal.removeEventListener('abort', stop));
    } catch (error) {
      options.onError(error);
    }
    await pause(options.heartbeatMs ?? HEARTBEAT_MS, signal);
  }
}

async function keepLocks(
  options: JobRunnerOptions,
  running: Set<string>,
  signal: AbortSignal,
): Promise<void> {
  const { db, heartbeatMs = HEARTBEAT_MS } = options;
  let beatsInARow = 0;
  while (!signal.aborted) {
    try {
      await renewJobLocks(db, [...running]);
      // After an outage every lock looks abandoned, until the living have had time to renew theirs.
      if (++beatsInARow > 2) await unlockAbandonedJobs(db, (heartbeatMs * ABANDONED_AFTER_BEATS) / 1000);
    } catch (error) {
      beatsInARow = 0;
      options.onError(error);
    }
    await pause(heartbeatMs, signal);
  }
}

/**
 * graphile-worker does not await the query that records a job's end, so losing the database just then would
 * end the process. The job stays locked instead, until it is found abandoned. Other rejections stay fatal.
 */
function surviveLostRecords({ onError }: JobRunnerOptions): () => void {
  const listener = (reason: unknown): void => {
    if (!outageOf(reason)) throw reason;
    onError(reason);
  };
  process.on('unhandledRejection', listener);
  return () => process.off('unhandledRejection', listener);
}

export function startJobRunner(options: JobRunnerOptions): JobRunner {
  const stopSurviving = surviveLostRecords(options);
  const running = new Set<string>();
  const stopWork = new AbortController();
  const stopLocks = new AbortController();
  const work = keepWorking(options, running, stopWork.signal);
  const locks = keepLocks(options, running, stopLocks.signal);
  return {
    async stop(): Promise<void> {
      stopWork.abort();
      await work;
      stopLocks.abort();
      await locks;
      stopSurviving();
    },
  };
}

/** Runs every job that is due, and those that they queue. A job that throws is returned, and waits for its retry. */
export async function runDueJobs(db: Database, tasks: Task[]): Promise<JobFailure[]> {
  const failures: JobFailure[] = [];
  const names = tasks.map(({ name }) => name);
  const onFailure = (failure: JobFailure): void => void failures.push(failure);
  while (await hasDueJobs(db, names)) {
    await worker.runOnce({ ...workerOptions({ db, tasks, onFailure }, new Set()), concurrency: 1 });
  }
  return failures;
}
