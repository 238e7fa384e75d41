import { type Config, loadConfig } from '../config.js';
import { type Database, openDatabase } from '../db/database.js';
import { useEmbeddedPostgres } from '../db/embedded/index.js';
import { migrate } from '../db/migrate.js';
import { createLog } from '../integrations/log.js';
import { systemClock } from '../platform/clock.js';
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
  return databaseUrl ? { url: databaseUrl, release: async () => {} } : useEmbeddedPostgres({ dataDir });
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
  work: (config: Config, url: string) => Promise<Result>,
): Promise<Result> {
  const config = loadConfig(process.env);
  const stop = listenForStop();
  const server = await useDatabaseServer(config);
  try {
    return await unlessStopped(stop, () => work(config, server.url));
  } finally {
    await server.release();
  }
}

/** Runs a command against the migrated shop. Jobs that it queues wait for a server. */
export function withShop<Result>(work: (services: Services) => Promise<Result>): Promise<Result> {
  return withDatabase(async (config, url) => {
    const shop = await openShop(config, url);
    try {
      return await work(shop.services);
    } finally {
      await shop.close();
    }
  });
}
