import { type Config, loadConfig } from '../config.js';
import { type Database, openDatabase } from '../db/database.js';
import { useEmbeddedPostgres } from '../db/embedded/index.js';
import { isDiskFull } from '../db/embedded/server.js';
import { migrate } from '../db/migrate.js';
import { createLog } from '../integrations/log.js';
import { systemClock } from '../platform/clock.js';
import { outageOf } from '../platform/outage.js';
import { OwnerError } from '../platform/owner-error.js';
import { troubleIn } from '../platform/trouble.js';
import { createServices } from '../services/create-services.js';
import type { Services } from '../services/services.js';
import { listenForStop, unlessStopped } from './signals.js';

export interface DatabaseServer {
  url: string;
  /** Where the embedded database is kept. */
  clusterDir?: string;
  release(): Promise<void>;
}

export interface OpenShop {
  services: Services;
  close(): Promise<void>;
}

export async function useDatabaseServer({ databaseUrl, dataDir }: Config): Promise<DatabaseServer> {
  if (databaseUrl) return { url: databaseUrl, release: async () => {} };
  return useEmbeddedPostgres({ dataDir, onNotice: console.warn });
}

export async function openShop(config: Config, url: string, clock = systemClock): Promise<OpenShop> {
  await migrate(url);
  const log = createLog(config);
  const db: Database = openDatabase({
    url,
    poolSize: config.poolSize,
    clock,
    onError: (err) => log.warn({ err }, 'A database connection was lost'),
    watched: true,
  });
  try {
    const services = await createServices({ config, db, log });
    return {
      services,
      async close(): Promise<void> {
        await services.close();
        await db.close();
      },
    };
  } catch (error) {
    await db.close();
    throw error;
  }
}

/** Reads the facet index and then the search vocabulary, since a listing is the likelier first request. */
export async function warmUp({ listings, search }: Services): Promise<void> {
  await listings.warm();
  await search.lexicon.current();
}

/** Runs a command against the shop's database as it is, whether or not a server is using it. */
export async function withDatabase<Result>(
  work: (config: Config, url: string, stop: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const config = loadConfig(process.env);
  const stop = listenForStop();
  const server = await useDatabaseServer(config);
  try {
    return await unlessStopped(stop, () => work(config, server.url, stop));
  } catch (error) {
    const { clusterDir } = server;
    if (outageOf(error) !== 'unavailable' || !clusterDir || !(await isDiskFull(clusterDir))) throw error;
    throw new OwnerError(`The disk of ${clusterDir} is full. ${troubleIn(error)}`);
  } finally {
    // What became of the work matters more, and the next command takes over a server that did not stop.
    await server.release().catch(() => {});
  }
}

/** Runs a command against the migrated shop. Jobs that it queues wait for a server. */
export function withShop<Result>(
  work: (services: Services, stop: AbortSignal) => Promise<Result>,
): Promise<Result> {
  return withDatabase(async (config, url, stop) => {
    // A command reports its trouble in one line, which the warnings about each lost connection would bury.
    const logLevel = ['info', 'warn'].includes(config.logLevel) ? 'error' : config.logLevel;
    const shop = await openShop({ ...config, logLevel }, url);
    try {
      stop.throwIfAborted();
      return await work(shop.services, stop);
    } finally {
      await shop.close();
    }
  });
}
