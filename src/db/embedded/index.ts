import { existsSync } from 'node:fs';
import { access, constants, mkdir, mkdtemp, realpath, rmdir } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import lockfile from 'proper-lockfile';
import { errorCode } from '../../platform/error-code.js';
import { outageOf } from '../../platform/outage.js';
import { OwnerError } from '../../platform/owner-error.js';
import { ownAddress } from './address.js';
import { recordClaim } from './claim.js';
import { assertSameMajorVersion, createCluster } from './cluster.js';
import { join, joinOrStart, type Lease, leave } from './lease.js';
import { placeCluster, separateCluster } from './placement.js';
import { ON_WINDOWS, runProgram } from './programs.js';
import { START_TIMEOUT_MS } from './server.js';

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
  /** Starts the server through pg_ctl and on a loopback port, as Windows requires and other systems allow. */
  asOnWindows?: boolean;
  /** Is told, in one sentence, when the folder has been given a database of its own. */
  onNotice?(notice: string): void;
}

const REJOIN_PAUSE_MS = 1_000;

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

/** Gives the folder's real path, so that every way to it leads to one server. */
async function prepareFolder(dataDir: string): Promise<string> {
  try {
    await mkdir(dataDir, { recursive: true });
    await access(dataDir, constants.W_OK);
    const clusterDir = path.join(dataDir, 'postgres');
    if (existsSync(clusterDir)) await access(clusterDir, constants.W_OK);
    // Taking a turn makes a folder, and on a full disk it would go on trying for two minutes.
    await rmdir(await mkdtemp(path.join(dataDir, '.trial-')));
    return await realpath(dataDir);
  } catch (error) {
    if (outageOf(error) === 'disk-full') throw new OwnerError(`The disk of DATA_DIR ${dataDir} is full.`);
    throw new OwnerError(
      `DATA_DIR ${dataDir} is not a folder that this user can write to (${errorCode(error)}).`,
    );
  }
}

async function firstLease(
  dataDir: string,
  { durable = true, asOnWindows = ON_WINDOWS, onNotice }: EmbeddedOptions,
): Promise<Lease> {
  const formerDir = await separateCluster(dataDir);
  const placement = await placeCluster(dataDir);
  const { clusterDir } = placement;
  if (formerDir) {
    if (durable) await runProgram(placement, 'initdb', ['--sync-only', '--pgdata', clusterDir]);
    onNotice?.(
      `${dataDir} was moved or copied, so it now has its own copy of the database, in ${clusterDir}. Delete ${formerDir} if no other folder uses it.`,
    );
  }
  if (!existsSync(clusterDir)) await createCluster(placement, durable);
  await recordClaim(dataDir);
  await assertSameMajorVersion(placement);
  const address = await ownAddress(placement, asOnWindows);
  return joinOrStart({ ...placement, address, durable, throughPgCtl: asOnWindows });
}

/** Starts the PostgreSQL server of a data folder, or joins the one that runs there, and restarts it if it dies. */
export async function useEmbeddedPostgres(options: EmbeddedOptions): Promise<EmbeddedPostgres> {
  const dataDir = await prepareFolder(options.dataDir);
  const first = await inTurn(dataDir, () => firstLease(dataDir, options));
  const { server, url } = first;
  let lease: Lease | undefined;
  let released = false;

  function hold(taken: Lease): void {
    lease = taken;
    taken.client.once('end', () => {
      lease = undefined;
      rejoinSoon();
    });
  }

  async function rejoin(): Promise<void> {
    if (!released) hold(await joinOrStart(server));
  }

  function rejoinSoon(): void {
    if (!released) setTimeout(() => void inTurn(dataDir, rejoin).catch(rejoinSoon), REJOIN_PAUSE_MS).unref();
  }

  hold(first);
  return {
    url,
    clusterDir: server.clusterDir,
    async release(): Promise<void> {
      released = true;
      if (!existsSync(dataDir)) return lease?.client.end();
      // A server that has crashed comes back by itself, and its other users need a moment to join it again.
      if (!lease) await sleep(2 * REJOIN_PAUSE_MS);
      await inTurn(dataDir, async () => {
        const last = lease ?? (await join(server));
        if (last) await leave(last);
      });
    },
  };
}
