import { rm } from 'node:fs/promises';
import path from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest';
import { createApp } from '../../src/app.js';
import { listen } from '../../src/commands/http-server.js';
import { openShop, warmUp } from '../../src/commands/open-shop.js';
import { loadConfig } from '../../src/config.js';
import { allTasks } from '../../src/jobs/index.js';
import { runDueJobs } from '../../src/jobs/runner.js';
import { movableClock } from './clock.js';
import { createTestDatabase } from './database.js';
import { makeScratchFolder } from './scratch-folder.js';
import { Visitor } from './visitor.js';

type Variables = Record<string, string>;

/** The shop as `start` opens it, on loopback and a database of its own. Jobs run only when `runJobs` is called. */
export async function startShop(variables: Variables = {}) {
  const database = await createTestDatabase();
  const folder = await makeScratchFolder();
  // The shop's links name its port, so the port is taken before there is an app to answer on it.
  const server = await listen({ host: '127.0.0.1', port: 0 }, (request, response) => app(request, response));
  const url = `http://127.0.0.1:${server.port}`;
  const config = loadConfig({
    PORT: String(server.port),
    DATABASE_URL: database.url,
    DATA_DIR: path.join(folder, 'data'),
    IMAGES_DIR: path.join(folder, 'images'),
    PASSWORD_COST: '4',
    LOG_LEVEL: 'error',
    ...variables,
  });
  const clock = movableClock();
  const { services, close } = await openShop(config, database.url, clock);
  const app = createApp(services);
  await warmUp(services);

  return {
    url,
    app,
    services,
    db: services.db,
    clock,
    visitor: () => new Visitor(url),
    async runJobs() {
      expect(await runDueJobs(services.db, allTasks(services))).toEqual([]);
    },
    async stop() {
      await server.drain();
      await close();
      await database.drop();
      await rm(folder, { recursive: true, force: true });
    },
  };
}

export type TestShop = Awaited<ReturnType<typeof startShop>>;

/** One shop for the enclosing file or group. Its fields are there once the tests begin, and each test starts in the present. */
export function useShop(variables: Variables | (() => Variables) = {}) {
  const shop = {} as TestShop;
  beforeAll(async () => {
    Object.assign(shop, await startShop(typeof variables === 'function' ? variables() : variables));
  });
  afterEach(() => shop.clock?.reset());
  afterAll(() => shop.stop?.());
  return shop;
}

/** A new shop for each test, for a group whose tests change what the others would read. Set it up in `beforeEach`. */
export function useShopPerTest(variables: Variables = {}) {
  const shop = {} as TestShop;
  beforeEach(async () => {
    Object.assign(shop, await startShop(variables));
  });
  afterEach(() => shop.stop?.());
  return shop;
}
