import { createHash } from 'node:crypto';
import * as fs from 'node:fs/promises';
import path from 'node:path';
import { OwnerError } from '../../platform/owner-error.js';
import { readPassword, USER } from './cluster.js';
import { type Postmaster, SOCKET_FILE } from './lock-files.js';
import { handOver, type Placement } from './placement.js';

export const LOOPBACK = '127.0.0.1';
const SOCKET_PORT = 5432;
/** A socket's path may have 103 bytes on macOS, and the file name takes 14 of them. */
const MAX_SOCKET_DIR_BYTES = 85;
const SPARE_SOCKET_DIR = '/tmp/haberdash-socket-';

/** Where a server listens. */
export interface Address {
  /** Empty for a port on loopback. */
  socketDir: string;
  port: number;
}

/** Stays with a folder that is renamed, and differs for its copy. Undefined when there is no such folder. */
export async function folderIdentity(folder: string): Promise<string | undefined> {
  const found = await fs.stat(folder, { bigint: true }).catch(() => undefined);
  return found && `${found.dev}:${found.ino}`;
}

/** The same at every start, so that a restarted server is where the shop's connections look for it. */
export async function ownAddress(placement: Placement, onLoopback: boolean): Promise<Address> {
  const { clusterDir } = placement;
  const digest = createHash('sha256')
    .update(`${await readPassword(placement)} ${await folderIdentity(clusterDir)}`)
    .digest();
  if (onLoopback) return { socketDir: '', port: 20_000 + (digest.readUInt16BE() % 25_000) };
  const fits = Buffer.byteLength(clusterDir) <= MAX_SOCKET_DIR_BYTES && !clusterDir.includes('"');
  return {
    socketDir: fits ? clusterDir : SPARE_SOCKET_DIR + digest.toString('hex', 0, 12),
    port: SOCKET_PORT,
  };
}

export async function makeSocketDir({ account }: Placement, { socketDir }: Address): Promise<void> {
  if (!socketDir.startsWith(SPARE_SOCKET_DIR)) return;
  await fs.mkdir(socketDir, { recursive: true, mode: 0o700 });
  const found = await fs.lstat(socketDir);
  if (!found.isDirectory() || ![process.getuid?.(), account?.uid].includes(found.uid)) {
    throw new OwnerError(`${socketDir} belongs to somebody else. Remove it, or choose a shorter DATA_DIR.`);
  }
  await handOver(socketDir, account);
}

export async function removeSocketDir({ clusterDir }: Placement, { socketDir }: Address): Promise<void> {
  if (socketDir !== clusterDir && socketDir.startsWith(SPARE_SOCKET_DIR)) {
    await fs.rm(socketDir, { recursive: true, force: true });
  }
}

/** Where the server in a cluster's pid file can be asked, or undefined when that would lead to another cluster's. */
export async function addressToAsk(
  placement: Placement,
  own: Address,
  postmaster: Postmaster,
): Promise<Address | undefined> {
  const { clusterDir } = placement;
  const { socketDir, port } = postmaster;
  if (socketDir === own.socketDir && port === own.port) return own;
  if (socketDir === postmaster.clusterDir) {
    // A socket inside the cluster moves with it, perhaps to a path that is too long, and a copy of one is dead.
    if (own.socketDir !== clusterDir) {
      await makeSocketDir(placement, own);
      const link = path.join(own.socketDir, SOCKET_FILE);
      await fs.rm(link, { force: true });
      await fs.symlink(path.join(clusterDir, SOCKET_FILE), link);
    }
    return own;
  }
  // A server that has no socket yet must not be looked for on a port, where another program may listen.
  if (!socketDir && own.socketDir) return undefined;
  // Release 1 chose its address by the cluster's path.
  const recorded = await folderIdentity(postmaster.clusterDir);
  return !recorded || recorded === (await folderIdentity(clusterDir)) ? { socketDir, port } : undefined;
}

export async function urlOf(placement: Placement, { socketDir, port }: Address): Promise<string> {
  return socketDir
    ? `postgres://${USER}@localhost:${port}/postgres?host=${encodeURIComponent(socketDir)}&sslmode=disable`
    : `postgres://${USER}:${await readPassword(placement)}@${LOOPBACK}:${port}/postgres?sslmode=disable`;
}
