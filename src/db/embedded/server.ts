import { type ChildProcess, spawn } from 'node:child_process';
import * as fs from 'node:fs/promises';
import { totalmem } from 'node:os';
import path from 'node:path';
import { OwnerError } from '../../platform/owner-error.js';
import { type Address, LOOPBACK, makeSocketDir, removeSocketDir } from './address.js';
import { handOver, type Placement } from './placement.js';
import { programPath, runProgram, spawnOptions } from './programs.js';

/** How a cluster's server is to be run. */
export interface Server extends Placement {
  address: Address;
  durable: boolean;
  throughPgCtl: boolean;
}

export const START_TIMEOUT_MS = 120_000;
const LOG_FILE = 'server.log';
const MAX_LOG_BYTES = 10_000_000;
/** One file of the write-ahead log, without which PostgreSQL cannot recover. */
const MIN_FREE_BYTES = 16 * 2 ** 20;

function settingsOf({ address: { socketDir, port }, durable }: Server): string[] {
  const settings = {
    listen_addresses: socketDir ? '' : LOOPBACK,
    port,
    unix_socket_directories: socketDir && `"${socketDir}"`,
    unix_socket_permissions: '0700',
    timezone: 'UTC',
    random_page_cost: '1.1',
    shared_buffers: `${Math.min(2048, Math.max(128, Math.round(totalmem() / 2 ** 24)))}MB`,
    // Room to sort a broad search's matches without touching the disk.
    work_mem: '16MB',
    // The details of a refused statement quote shoppers' data.
    log_error_verbosity: 'terse',
    log_min_error_statement: 'panic',
    log_checkpoints: 'off',
    ...(durable ? {} : { fsync: 'off', synchronous_commit: 'off', full_page_writes: 'off' }),
  };
  return Object.entries(settings).flatMap(([name, value]) => ['-c', `${name}=${value}`]);
}

/** A failed spawn also shows in `exitCode`, which the caller watches. */
function inBackground(child: ChildProcess): ChildProcess {
  child.on('error', () => {}).unref();
  return child;
}

/**
 * PostgreSQL refuses an administrator's rights on Windows, and pg_ctl gives them up. It passes the settings through
 * a shell, so none may hold a path, and the server must make its own log to be allowed to write to it.
 */
function spawnPgCtl(server: Server, logFile: string): ChildProcess {
  const args = [
    ...['start', '--pgdata', server.clusterDir, '--log', logFile],
    ...[`--timeout=${START_TIMEOUT_MS / 1000}`, '-o', settingsOf(server).join(' ')],
  ];
  return inBackground(
    spawn(programPath(server, 'pg_ctl'), args, { ...spawnOptions(server), stdio: 'ignore' }),
  );
}

/** Gives a process that lives for at least as long as the server is starting. */
export async function spawnServer(server: Server): Promise<ChildProcess> {
  await makeSocketDir(server, server.address);
  const logFile = path.join(server.clusterDir, LOG_FILE);
  const logBytes = (await fs.stat(logFile).catch(() => undefined))?.size ?? 0;
  if (logBytes > MAX_LOG_BYTES) await fs.truncate(logFile);
  if (server.throughPgCtl) return spawnPgCtl(server, logFile);

  const log = await fs.open(logFile, 'a', 0o600);
  await handOver(logFile, server.account);
  const child = inBackground(
    spawn(programPath(server, 'postgres'), ['-D', server.clusterDir, ...settingsOf(server)], {
      ...spawnOptions(server),
      stdio: ['ignore', log.fd, log.fd],
    }),
  );
  await log.close();
  return child;
}

/** A server that runs out of room ends without a word to its clients, or to its log. */
export async function isDiskFull(clusterDir: string): Promise<boolean> {
  const disk = await fs.statfs(clusterDir).catch(() => undefined);
  return disk !== undefined && disk.bavail * disk.bsize < MIN_FREE_BYTES;
}

export async function startFailure({ clusterDir }: Server): Promise<OwnerError> {
  if (await isDiskFull(clusterDir)) {
    return new OwnerError(`The embedded database did not start, and the disk of ${clusterDir} is full.`);
  }
  const logFile = path.join(clusterDir, LOG_FILE);
  const lines = (await fs.readFile(logFile, 'utf8').catch(() => '')).trim().split('\n').slice(-10);
  const cause = lines.findLast((line) => /FATAL|PANIC/.test(line)) ?? lines.at(-1);
  return new OwnerError(
    `The embedded database did not start (see ${logFile}): ${cause}. If it is beyond repair, restore a backup into a new DATA_DIR.`,
  );
}

/** Signals the process in the cluster's pid file, so call it only for a server that has proved to be this cluster's. */
export async function stopServer(server: Server): Promise<void> {
  await runProgram(server, 'pg_ctl', ['stop', '--pgdata', server.clusterDir, '--mode=fast']);
  await removeSocketDir(server, server.address);
}
