import { once } from 'node:events';
import { rm } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { afterAll, beforeAll, expect } from 'vitest';
import { createApp } from '../../src/app.js';
import { loadConfig } from '../../src/config.js';
import { createLog } from '../../src/integrations/log.js';
import { allTasks } from '../../src/jobs/index.js';
import { runDueJobs } from '../../src/jobs/runner.js';
import { createServices } from '../../src/services/create-services.js';
import { createTestDatabase } from './database.js';
import { makeScratchFolder } from './scratch-folder.js';
import { Visitor } from './visitor.js';

type Variables = Record<string, string>;

/** The real app on loopback, with a database of its own. Jobs run only when `runJobs` is called. */
export async function startShop(variables: Variables = {}) {
  const database = await createTestDatabase();
  const folder = await makeScratchFolder();
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  const url = `http://127.0.0.1:${port}`;
  const config = loadConfig({
    PORT: String(port),
    DATABASE_URL: database.url,
    DATA_DIR: path.join(folder, 'data'),
    IMAGES_DIR: path.join(folder, 'images'),
    PASSWORD_COST: '4',
    LOG_LEVEL: 'error',
    ...variables,
  });
  const services = await createServices({ config, db: database.db, log: createLog(config) });
  const app = createApp(services);
  server.on('request', app);

  return {
    url,
    app,
    services,
    db: database.db,
    visitor: () => new Visitor(url),
    async runJobs() {
      expect(await runDueJobs(database.db, allTasks(services))).toEqual([]);
    },
    async stop() {
      server.closeAllConnections();
      server.close();
      await services.close();
      await database.drop();
      await rm(folder, { recursive: true, force: true });
    },
  };
}

export type TestShop = Awaited<ReturnType<typeof startShop>>;

/** One shop for the enclosing file or group. Its fields are there once the tests begin. */
export function useShop(variables: Variables | (() => Variables) = {}) {
  const shop = {} as TestShop;
  beforeAll(async () => {
    Object.assign(shop, await startShop(typeof variables === 'function' ? variables() : variables));
  });
  afterAll(() => shop.stop?.());
  return shop;
}
