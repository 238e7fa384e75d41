import type { ChildProcess } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { errorCode } from '../../platform/error-code.js';
import { addressToAsk, folderIdentity, urlOf } from './address.js';
import { clearLockFiles, readPostmaster } from './lock-files.js';
import { assertRuntimeFound } from './programs.js';
import { type Server, START_TIMEOUT_MS, spawnServer, startFailure, stopServer } from './server.js';

/** One process's use of a server. */
export interface Lease {
  /** With the address at which it was found. */
  server: Server;
  url: string;
  client: pg.Client;
}

/** Each process using the server holds one connection of this name. A killed process's goes with it. */
const LEASE_NAME = 'haberdash lease';
const POLL_MS = 25;
/** A killed server's children take a moment to notice, and no new server starts until they have gone. */
const MAX_SPAWNS = 4;
const STARTING_OR_STOPPING = '57P03';
const TOO_MANY_CONNECTIONS = '53300';
const NOBODY_LISTENS = ['ECONNREFUSED', 'ENOENT'];

/** A copy has its original's password and pid file, but only the server of this very folder sees a new file in it. */
async function servesCluster({ client, server }: Lease): Promise<boolean> {
  const name = `haberdash.proof-${randomBytes(8).toString('hex')}`;
  const proof = path.join(server.clusterDir, name);
  await writeFile(proof, '');
  try {
    const { rowCount } = await client.query('SELECT FROM pg_stat_file($1, true) WHERE size = 0', [name]);
    return rowCount === 1;
  } finally {
    await rm(proof, { force: true });
  }
}

/** `stale` means that the cluster's pid file is a dead server's, or another cluster's. */
type Absence = 'none' | 'busy' | 'stale';

async function tryToJoin(planned: Server): Promise<Lease | Absence> {
  const postmaster = await readPostmaster(planned.clusterDir);
  if (!postmaster) return 'none';
  const mayBeStarting =
    !postmaster.wasReady &&
    (await folderIdentity(postmaster.clusterDir)) === (await folderIdentity(planned.clusterDir));
  const unanswered = mayBeStarting ? 'none' : 'stale';
  const address = await addressToAsk(planned, planned.address, postmaster);
  if (!address) return unanswered;

  const url = await urlOf(planned, address);
  const client = new pg.Client({ connectionString: url }).on('error', () => {});
  try {
    await client.connect();
  } catch (error) {
    const code = errorCode(error);
    if (code === TOO_MANY_CONNECTIONS) throw error;
    if (code === STARTING_OR_STOPPING) return 'busy';
    return NOBODY_LISTENS.includes(code) ? unanswered : 'none';
  }
  const lease = { server: { ...planned, address }, url, client };
  let isLeased = false;
  try {
    if (!(await servesCluster(lease))) return 'stale';
    await client.query(`SET application_name = '${LEASE_NAME}'`);
    isLeased = true;
    return lease;
  } catch (error) {
    // An error that names no file means that the server went away between two questions.
    if (error instanceof Error && 'path' in error) throw error;
    return 'busy';
  } finally {
    if (!isLeased) await client.end();
  }
}

/** Joins the cluster's server if it has one, and waits for one that is recovering. */
export async function join(server: Server): Promise<Lease | undefined> {
  for (
    const deadline = performance.now() + START_TIMEOUT_MS;
    performance.now() < deadline;
    await sleep(POLL_MS)
  ) {
    const found = await tryToJoin(server);
    if (found !== 'busy') return typeof found === 'string' ? undefined : found;
  }
  return undefined;
}

export async function joinOrStart(server: Server): Promise<Lease> {
  let child: ChildProcess | undefined;
  let spawns = 0;
  for (
    const deadline = performance.now() + START_TIMEOUT_MS;
    performance.now() < deadline;
    await sleep(POLL_MS)
  ) {
    const isStarting = child?.exitCode === null && child.signalCode === null;
    const found = await tryToJoin(server);
    if (typeof found !== 'string') return found;
    if (found === 'busy' || isStarting) continue;
    assertRuntimeFound(child?.exitCode ?? null);
    if (spawns === MAX_SPAWNS) break;
    if (found === 'stale') {
      await clearLockFiles(server.clusterDir);
      if (server.address.socketDir) await clearLockFiles(server.address.socketDir);
    }
    await sleep(spawns++ * 500);
    child = await spawnServer(server);
  }
  throw await startFailure(server);
}

/** The last to leave stops the server. One whose folder has been moved is left for the next command there. */
export async function leave(lease: Lease): Promise<void> {
  const isLast = await lease.client
    .query('SELECT FROM pg_stat_activity WHERE application_name = $1 AND pid <> pg_backend_pid()', [
      LEASE_NAME,
    ])
    .then((others) => others.rowCount === 0 && servesCluster(lease))
    .catch(() => false);
  await lease.client.end();
  if (isLast) await stopServer(lease.server);
}
