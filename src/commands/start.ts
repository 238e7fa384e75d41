import { existsSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import type { Express } from 'express';
import { createApp } from '../app.js';
import { type Config, loadConfig } from '../config.js';
import { LOCATION_FILE } from '../db/embedded/claim.js';
import { allTasks } from '../jobs/index.js';
import { startJobRunner } from '../jobs/runner.js';
import { restoreToken } from '../repositories/system/restores.js';
import { installDemo } from '../services/demo/install.js';
import type { Services } from '../services/services.js';
import { firstAdminLink } from '../services/staff/first-admin.js';
import { reportFault } from '../services/system/faults.js';
import { type HttpServer, listen } from './http-server.js';
import { type DatabaseServer, openShop, useDatabaseServer, warmUp } from './open-shop.js';
import { listenForStop } from './signals.js';
import { settingsWarnings } from './warnings.js';

interface StartOptions {
  demo?: boolean;
}

/** All that is made from the database's contents, and so must be made again after a restore. */
interface RunningShop {
  services: Services;
  app: Express;
  wasRestored(): Promise<boolean>;
  /** Stops taking jobs at once, and closes when they and `requests` have finished. */
  close(requests: Promise<void>): Promise<void>;
}

const DRAIN_LIMIT_MS = 25_000;
/** The time left to record the mail server's answer, once it has come. */
const RECORDING_MS = 5_000;
const RESTORE_POLL_MS = 1_000;
/** How long requests that began before a restore was noticed keep their connections. */
const HANDOVER_MS = 2_000;

/** A taken port is reported before anything is started, and PORT=0 becomes a real port for the shop's links. */
async function loadConfigWithFreePort(): Promise<Config> {
  const trial = await listen(loadConfig(process.env));
  await trial.drain();
  return loadConfig({ ...process.env, PORT: String(trial.port) });
}

/** Leaving before the mail server has answered for a message that it holds would send that message twice. */
async function outOfPatience({ smtp }: Services): Promise<false> {
  await sleep(DRAIN_LIMIT_MS - RECORDING_MS, undefined, { ref: false });
  let wasAwaiting: boolean | undefined;
  do {
    wasAwaiting = smtp?.isAwaitingAnswer();
    await sleep(RECORDING_MS, undefined, { ref: false });
  } while (wasAwaiting);
  return false;
}

async function runShop(config: Config, url: string, { demo }: StartOptions): Promise<RunningShop> {
  const { services, close } = await openShop(config, url);
  const { db, log } = services;
  try {
    if (demo) await installDemo(services);
    const token = await restoreToken(db);
    const app = createApp(services);
    warmUp(services).catch((err) =>
      log.warn({ err }, 'The filter index or the vocabulary could not be read'),
    );
    const jobs = startJobRunner({
      db,
      tasks: allTasks(services),
      onFailure: ({ task, error, isLast }) => {
        if (isLast) reportFault(services, { kind: 'job', place: task, error });
        else log.warn({ err: error, place: task }, 'A job failed, and will be tried again');
      },
      onError: (err) => log.warn({ err }, 'Jobs are held up'),
    });
    return {
      services,
      app,
      wasRestored: async () => (await restoreToken(db)) !== token,
      async close(requests): Promise<void> {
        if (services.smtp?.isAwaitingAnswer())
          log.warn('Waiting for the mail server to accept a message, so that it is not sent twice');
        const finished = Promise.all([requests, jobs.stop()])
          .then(close)
          .then(() => true);
        if (!(await Promise.race([finished, outOfPatience(services)]))) {
          log.warn('Stopped waiting for unfinished requests and jobs');
        }
      },
    };
  } catch (error) {
    await close();
    throw error;
  }
}

async function greet(services: Services, { clusterDir }: DatabaseServer): Promise<void> {
  const { baseUrl, dataDir } = services.config;
  const lines = [`Haberdash is open at ${baseUrl}`];
  const link = await firstAdminLink(services);
  if (link) lines.push(`Create the first admin with this one-time link: ${link}`);
  if (clusterDir && existsSync(path.join(dataDir, LOCATION_FILE))) {
    lines.push(
      `The database is kept in ${clusterDir}, because PostgreSQL does not run as root and cannot reach ${dataDir}.`,
    );
  }
  for (const warning of settingsWarnings(services.config)) console.warn(`Warning: ${warning}`);
  console.log(lines.join('\n'));
}

async function serve(
  config: Config,
  database: DatabaseServer,
  options: StartOptions,
  stop: AbortSignal,
): Promise<void> {
  let shop = await runShop(config, database.url, options);
  let server: HttpServer | undefined;

  async function reopenIfRestored(): Promise<void> {
    if (!(await shop.wasRestored())) return;
    const stale = shop;
    shop = await runShop(config, database.url, {});
    shop.services.log.info('Serving the restored shop');
    await stale.close(sleep(HANDOVER_MS));
  }

  try {
    server = await listen(config, (request, response) => shop.app(request, response));
    await greet(shop.services, database);
    while (await sleep(RESTORE_POLL_MS, true, { signal: stop }).catch(() => false)) {
      await reopenIfRestored().catch((err) => shop.services.log.debug({ err }, 'Cannot check for a restore'));
    }
  } finally {
    await shop.close(server?.drain() ?? Promise.resolve());
  }
}

async function start(options: StartOptions): Promise<void> {
  const stop = listenForStop();
  const config = await loadConfigWithFreePort();
  const database = await useDatabaseServer(config);
  try {
    if (!stop.aborted) await serve(config, database, options, stop);
  } finally {
    await database.release();
  }
}

export function addStartCommand(program: Command): void {
  program
    .command('start')
    .description('serve the shop and run its background jobs')
    .option('--demo', 'fill a shop that has never had data with demo products')
    .action(start);
}
