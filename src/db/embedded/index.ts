import type { ChildProcess } from 'node:child_process';
import { existsSync } from 'node:fs';
import { access, constants, mkdir } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import lockfile from 'proper-lockfile';
import { errorCode } from '../../platform/error-code.js';
import { OwnerError } from '../../platform/owner-error.js';
import * as cluster from './cluster.js';
import { type Placement, placeCluster } from './placement.js';

export interface EmbeddedPostgres {
  url: string;
  /** Inside the data folder, unless PostgreSQL's account cannot reach that. */
  clusterDir: string;
  /** Stops the server, unless another live process is using it. */
  release(): Promise<void>;
}

export interface EmbeddedOptions {
  dataDir: string;
  /** False trades crash safety for speed, for a database that will be thrown away. */
  durable?: boolean;
}

/** Each process using the server holds one connection of this name. A killed process's goes with it. */
const LEASE_NAME = 'haberdash lease';
const START_TIMEOUT_MS = 120_000;
const REJOIN_PAUSE_MS = 1_000;
/** A killed server's children take a moment to notice, and no new server starts until they have gone. */
const MAX_SPAWNS = 4;

interface Lease {
  url: string;
  client: pg.Client;
}

/** Joining and leaving take turns, so that nobody joins a server that is about to be stopped. */
async function inTurn<Result>(dataDir: string, work: () => Promise<Result>): Promise<Result> {
  const unlock = await lockfile.lock(dataDir, {
    lockfilePath: path.join(dataDir, 'postgres.lock'),
    retries: { retries: START_TIMEOUT_MS / 100, factor: 1, minTimeout: 100 },
    // PostgreSQL's own lock still keeps a second server off the cluster.
    onCompromised: () => {},
  });
  try {
    return await work();
  } finally {
    await unlock().catch(() => {});
  }
}

async function openLease(url: string): Promise<Lease> {
  const client = new pg.Client({ connectionString: url, application_name: LEASE_NAME });
  client.on('error', () => {});
  await client.connect();
  return { url, client };
}

async function joinOrStart(placement: Placement, durable: boolean): Promise<Lease> {
  const deadline = performance.now() + START_TIMEOUT_MS;
  let server: ChildProcess | undefined;
  let spawns = 0;
  for (; performance.now() < deadline; await sleep(25)) {
    const postmaster = await cluster.readPostmaster(placement);
    if (postmaster) {
      try {
        return await openLease(postmaster.url);
      } catch (error) {
        const code = errorCode(error);
        const isStartingOrStopping = code === '57P03';
        if (isStartingOrStopping) continue;
        if (code === '53300') throw error;
        if (code === 'ECONNREFUSED' && postmaster.wasReady)
          await cluster.clearLockFiles(placement, postmaster);
      }
    }
    if (server?.exitCode === null && server.signalCode === null) continue;
    if (spawns === MAX_SPAWNS) break;
    await sleep(spawns++ * 500);
    server = await cluster.spawnServer(placement, durable);
  }
  throw await cluster.startFailure(placement);
}

async function leave(placement: Placement, { client }: Lease): Promise<void> {
  const others = await client
    .query('SELECT FROM pg_stat_activity WHERE application_name = $1 AND pid <> pg_backend_pid()', [
      LEASE_NAME,
    ])
    .catch(() => undefined);
  await client.end();
  if (others?.rowCount === 0) await cluster.stopServer(placement);
}

async function prepareFolder(dataDir: string): Promise<void> {
  try {
    await mkdir(dataDir, { recursive: true });
    await access(dataDir, constants.W_OK);
    const clusterDir = path.join(dataDir, 'postgres');
    if (existsSync(clusterDir)) await access(clusterDir, constants.W_OK);
  } catch (error) {
    throw new OwnerError(
      `DATA_DIR ${dataDir} is not a folder that this user can write to (${errorCode(error)}).`,
    );
  }
}

/** Starts the PostgreSQL server of a data folder, or joins the one that runs there, and restarts it if it dies. */
export async function useEmbeddedPostgres(options: EmbeddedOptions): Promise<EmbeddedPostgres> {
  const { dataDir, durable = true } = options;
  await prepareFolder(dataDir);
  let { placement, lease } = await inTurn(dataDir, async () => {
    const placed = await placeCluster(dataDir);
    if (!existsSync(placed.clusterDir)) await cluster.createCluster(placed, durable);
    await cluster.assertSameMajorVersion(placed);
    return { placement: placed, lease: await joinOrStart(placed, durable) };
  });
  let released = false;

  async function rejoin(): Promise<void> {
    if (released) return;
    lease = await joinOrStart(placement, durable);
    lease.client.once('end', rejoinSoon);
  }

  function rejoinSoon(): void {
    if (!released) setTimeout(() => void inTurn(dataDir, rejoin).catch(rejoinSoon), REJOIN_PAUSE_MS).unref();
  }

  lease.client.once('end', rejoinSoon);
  return {
    url: lease.url,
    clusterDir: placement.clusterDir,
    async release(): Promise<void> {
      released = true;
      await inTurn(dataDir, () => leave(placement, lease));
    },
  };
}
