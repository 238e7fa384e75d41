import { type ChildProcess, type SpawnOptions, spawn } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs/promises';
import { totalmem } from 'node:os';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { OwnerError } from '../../platform/owner-error.js';
import { handOver, type Placement } from './placement.js';

const USER = 'haberdash';
const PASSWORD_FILE = 'haberdash.password';
const LOG_FILE = 'server.log';
const MAX_LOG_BYTES = 10_000_000;
/** A socket's path may have 103 bytes on macOS, and the file name takes 14 of them. */
const MAX_SOCKET_DIR_BYTES = 85;
const SOCKET_DIR_PREFIX = 'haberdash-socket-';
const ON_WINDOWS = process.platform === 'win32';
/** Under the plain C locale, trigram search ignores every letter outside ASCII. */
const LOCALE = ON_WINDOWS ? 'en-US' : process.platform === 'darwin' ? 'en_US.UTF-8' : 'C.UTF-8';

/** What a running server, or one that was killed, has written about itself. */
export interface Postmaster {
  url: string;
  socketDir: string;
  wasReady: boolean;
}

function program({ binaries }: Placement, name: string): string {
  return path.join(binaries.folder, 'bin', name);
}

function spawnOptions({ account }: Placement): SpawnOptions {
  // The shop's own environment holds secrets, and PG* variables meant for another server.
  const env = { PATH: process.env.PATH, SystemRoot: process.env.SystemRoot, LC_ALL: LOCALE };
  // Detached, so that Ctrl-C reaches only the shop, which still needs the database while it drains.
  return { ...account, cwd: path.parse(process.cwd()).root, env, detached: true, windowsHide: true };
}

async function runProgram(placement: Placement, name: string, args: string[]): Promise<void> {
  const child = spawn(program(placement, name), args, {
    ...spawnOptions(placement),
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const [[code], complaint] = await Promise.all([once(child, 'close'), text(child.stderr)]);
  if (code !== 0) throw new OwnerError(`The embedded database's ${name} failed: ${complaint.trim()}`);
}

/** Builds the cluster beside its place and renames it, so that an interrupted first start leaves no half of one. */
export async function createCluster(placement: Placement, durable: boolean): Promise<void> {
  const { clusterDir, account } = placement;
  const workDir = `${clusterDir}-new`;
  // A start that was killed leaves its draft behind.
  await fs.rm(workDir, { recursive: true, force: true, maxRetries: 10 });
  await fs.mkdir(workDir, { mode: 0o700 });
  try {
    const draft = path.join(workDir, 'cluster');
    const passwordFile = path.join(workDir, PASSWORD_FILE);
    await fs.writeFile(passwordFile, randomBytes(24).toString('hex'), { mode: 0o600, flush: durable });
    await handOver(workDir, account);
    await handOver(passwordFile, account);
    await runProgram(placement, 'initdb', [
      ...['--pgdata', draft, '--username', USER, '--pwfile', passwordFile],
      ...['--auth-local=trust', '--auth-host=scram-sha-256'],
      ...['--encoding=UTF8', `--locale=${LOCALE}`, '--locale-provider=icu', '--icu-locale=und'],
      ...(durable ? [] : ['--no-sync']),
    ]);
    await fs.rename(passwordFile, path.join(draft, PASSWORD_FILE));
    await fs.rename(draft, clusterDir);
  } finally {
    await fs.rm(workDir, { recursive: true, force: true });
  }
}

export async function assertSameMajorVersion({ clusterDir, binaries }: Placement): Promise<void> {
  const written = (await fs.readFile(path.join(clusterDir, 'PG_VERSION'), 'utf8')).trim();
  if (!binaries.version.startsWith(`${written}.`)) {
    throw new OwnerError(
      `${clusterDir} was made by PostgreSQL ${written}. Back it up with the version of Haberdash that made it, and restore into a new DATA_DIR.`,
    );
  }
}

/** The same at every start, so that a restarted server is where the shop's connections look for it. */
async function listenSettings({ clusterDir, account }: Placement): Promise<Record<string, string>> {
  const secret = await fs.readFile(path.join(clusterDir, PASSWORD_FILE));
  const digest = createHash('sha256').update(secret).update(clusterDir).digest();
  if (ON_WINDOWS)
    return { listen_addresses: '127.0.0.1', port: String(20_000 + (digest.readUInt16BE() % 25_000)) };
  let socketDir = clusterDir;
  if (Buffer.byteLength(socketDir) > MAX_SOCKET_DIR_BYTES || socketDir.includes('"')) {
    socketDir = `/tmp/${SOCKET_DIR_PREFIX}${digest.toString('hex', 0, 12)}`;
    await fs.mkdir(socketDir, { recursive: true, mode: 0o700 });
    const found = await fs.lstat(socketDir);
    if (!found.isDirectory() || ![process.getuid?.(), account?.uid].includes(found.uid)) {
      throw new OwnerError(`${socketDir} belongs to somebody else. Remove it, or choose a shorter DATA_DIR.`);
    }
    await handOver(socketDir, account);
  }
  return { listen_addresses: '', unix_socket_directories: `"${socketDir}"`, unix_socket_permissions: '0700' };
}

export async function spawnServer(placement: Placement, durable: boolean): Promise<ChildProcess> {
  const settings = {
    ...(await listenSettings(placement)),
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
  const logFile = path.join(placement.clusterDir, LOG_FILE);
  const logBytes = (await fs.stat(logFile).catch(() => undefined))?.size ?? 0;
  const log = await fs.open(logFile, logBytes > MAX_LOG_BYTES ? 'w' : 'a', 0o600);
  await handOver(logFile, placement.account);
  const args = Object.entries(settings).flatMap(([name, value]) => ['-c', `${name}=${value}`]);
  const server = spawn(program(placement, 'postgres'), ['-D', placement.clusterDir, ...args], {
    ...spawnOptions(placement),
    stdio: ['ignore', log.fd, log.fd],
  });
  // A failed spawn also shows in `exitCode`, which the caller watches.
  server.on('error', () => {}).unref();
  await log.close();
  return server;
}

export async function startFailure({ clusterDir }: Placement): Promise<OwnerError> {
  const logFile = path.join(clusterDir, LOG_FILE);
  const lines = (await fs.readFile(logFile, 'utf8').catch(() => '')).trim().split('\n').slice(-10);
  const cause = lines.findLast((line) => /FATAL|PANIC/.test(line)) ?? lines.at(-1);
  return new OwnerError(`The embedded database did not start (see ${logFile}): ${cause}`);
}

export async function readPostmaster({ clusterDir }: Placement): Promise<Postmaster | undefined> {
  const record = await fs.readFile(path.join(clusterDir, 'postmaster.pid'), 'utf8').catch(() => '');
  const [, , , port, socketDir = '', address, , status] = record.split(/\r?\n/);
  if (!socketDir && !address) return undefined;
  const url = socketDir
    ? `postgres://${USER}@localhost:${port}/postgres?host=${encodeURIComponent(socketDir)}`
    : `postgres://${USER}:${await fs.readFile(path.join(clusterDir, PASSWORD_FILE), 'utf8')}@${address}:${port}/postgres`;
  return {
    url: `${url}${socketDir ? '&' : '?'}sslmode=disable`,
    socketDir,
    wasReady: status?.trim() === 'ready',
  };
}

/** PostgreSQL trusts these files for as long as any process has the recorded id, as one may after a reboot. */
export async function clearLockFiles({ clusterDir }: Placement, { socketDir }: Postmaster): Promise<void> {
  await fs.rm(path.join(clusterDir, 'postmaster.pid'), { force: true });
  if (socketDir) await fs.rm(path.join(socketDir, '.s.PGSQL.5432.lock'), { force: true });
}

export async function stopServer(placement: Placement): Promise<void> {
  const postmaster = await readPostmaster(placement);
  await runProgram(placement, 'pg_ctl', ['stop', '--pgdata', placement.clusterDir, '--mode=fast']);
  if (postmaster && path.basename(postmaster.socketDir).startsWith(SOCKET_DIR_PREFIX)) {
    await fs.rm(postmaster.socketDir, { recursive: true, force: true });
  }
}
