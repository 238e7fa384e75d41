import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import * as fs from 'node:fs/promises';
import path from 'node:path';
import { OwnerError } from '../../platform/owner-error.js';
import { isRunning } from '../../platform/processes.js';
import { type Binaries, findBinaries } from './binaries.js';
import { CLAIM_FILE, findPointer, LOCATION_FILE, ownsCluster, type Pointer, pointAt } from './claim.js';
import { PID_FILE, readPostmaster, SOCKET_FILE } from './lock-files.js';

export interface Account {
  uid: number;
  gid: number;
}

/** Where the embedded database lives, and who runs it. */
export interface Placement {
  binaries: Binaries;
  clusterDir: string;
  /** Set when we are root, as which PostgreSQL refuses to run. */
  account: Account | undefined;
}

const ACCOUNT_NAMES = ['haberdash', 'postgres', 'nobody'];
/** For what the unprivileged account cannot reach where it is. Loosening the owner's folders is not ours to do. */
const REACHABLE_DIR = '/var/lib/haberdash';

function lookUp(user: string): Account | undefined {
  const [uid, gid] = ['-u', '-g'].map((flag) =>
    Number.parseInt(spawnSync('id', [flag, user], { encoding: 'utf8' }).stdout, 10),
  );
  return uid && gid !== undefined ? { uid, gid } : undefined;
}

export async function handOver(target: string, account: Account | undefined): Promise<void> {
  if (account) await fs.lchown(target, account.uid, account.gid);
}

function isRoot(): boolean {
  return process.getuid?.() === 0;
}

function defaultAccount(): Account {
  const account = ACCOUNT_NAMES.map(lookUp).find(Boolean);
  if (account) return account;
  throw new OwnerError('PostgreSQL cannot run as root. Add a user named haberdash, or set DATABASE_URL.');
}

async function chooseAccount(clusterDir: string): Promise<Account> {
  const existing = await fs.stat(clusterDir).catch(() => undefined);
  const owner = existing && lookUp(String(existing.uid));
  if (owner) return owner;
  const account = defaultAccount();
  // A cluster that root has copied belongs to root.
  if (existing) {
    const entries = await fs.readdir(clusterDir, { recursive: true });
    for (const entry of [...entries, '.']) await handOver(path.join(clusterDir, entry), account);
  }
  return account;
}

function canReach(account: Account, target: string): boolean {
  return spawnSync('/bin/sh', ['-c', 'test -x "$0"', target], { ...account, cwd: '/' }).status === 0;
}

async function makeReachableFolder(prefix: string): Promise<string> {
  if (await fs.mkdir(REACHABLE_DIR, { recursive: true })) await fs.chmod(REACHABLE_DIR, 0o755);
  const folder = await fs.mkdtemp(path.join(REACHABLE_DIR, prefix));
  await fs.chmod(folder, 0o755);
  return folder;
}

async function reachableBinaries(binaries: Binaries, account: Account): Promise<Binaries> {
  if (canReach(account, path.join(binaries.folder, 'bin/postgres'))) return binaries;
  const folder = path.join(REACHABLE_DIR, `postgres-${binaries.version}`);
  if (!existsSync(folder)) {
    const draft = await makeReachableFolder('copy-');
    await fs.cp(binaries.folder, draft, { recursive: true, verbatimSymlinks: true });
    spawnSync('chmod', ['-R', 'a+rX', draft]);
    // The rename fails when another shop has made the same copy meanwhile.
    await fs.rename(draft, folder).catch(() => fs.rm(draft, { recursive: true }));
  }
  return { ...binaries, folder };
}

/** A place for a cluster that the account cannot reach in its data folder. */
async function makeOutsidePlace(): Promise<string> {
  return path.join(await makeReachableFolder('shop-'), 'postgres');
}

/** Only reads the cluster. A server that started meanwhile would have rewritten its control file. */
async function copyAtRest({ file, clusterDir }: Pointer, target: string): Promise<void> {
  const readControl = (): Promise<Buffer> => fs.readFile(path.join(clusterDir, 'global/pg_control'));
  const before = await readControl();
  const postmaster = await readPostmaster(clusterDir);
  if (!postmaster || !isRunning(postmaster.processId)) {
    const leftOut = [PID_FILE, SOCKET_FILE, `${SOCKET_FILE}.lock`, CLAIM_FILE];
    const filter = (source: string): boolean => !leftOut.includes(path.basename(source));
    await fs.cp(clusterDir, target, { recursive: true, dereference: true, filter });
    if (before.equals(await readControl())) return;
  }
  throw new OwnerError(
    `${path.dirname(file)} was moved or copied, and the database at ${clusterDir} is running for another folder. Stop that shop, or the process in ${path.join(clusterDir, PID_FILE)}, and this folder will get its own copy.`,
  );
}

/**
 * Gives a folder that cannot prove its claim a copy of the cluster that it points at. That loses nothing, whether the
 * folder was moved or is itself a copy. Gives the path of the cluster that was left behind, if one was.
 */
export async function separateCluster(dataDir: string): Promise<string | undefined> {
  const pointer = await findPointer(dataDir);
  if (!pointer || (await ownsCluster(pointer))) return undefined;
  const inside = path.join(dataDir, 'postgres');
  const staysInside = !isRoot() || canReach(defaultAccount(), dataDir);
  const clusterDir = staysInside ? inside : await makeOutsidePlace();
  const draft = `${clusterDir}-new`;
  try {
    await fs.rm(draft, { recursive: true, force: true });
    await copyAtRest(pointer, draft);
  } catch (error) {
    await fs.rm(staysInside ? draft : path.dirname(draft), { recursive: true, force: true });
    throw error;
  }
  if (pointer.file === inside) await fs.unlink(inside);
  await fs.rename(draft, clusterDir);
  if (staysInside) await fs.rm(path.join(dataDir, LOCATION_FILE), { force: true });
  else await pointAt(dataDir, clusterDir);
  return pointer.clusterDir;
}

export async function placeCluster(dataDir: string): Promise<Placement> {
  const binaries = await findBinaries();
  let clusterDir = (await findPointer(dataDir))?.clusterDir ?? path.join(dataDir, 'postgres');
  if (!isRoot()) return { binaries, clusterDir, account: undefined };

  const account = await chooseAccount(clusterDir);
  if (!canReach(account, path.dirname(clusterDir))) {
    if (existsSync(clusterDir)) {
      throw new OwnerError(
        `PostgreSQL runs as user ${account.uid}, who cannot reach ${clusterDir}. Move DATA_DIR out of the private folder.`,
      );
    }
    clusterDir = await makeOutsidePlace();
    await pointAt(dataDir, clusterDir);
  }
  return { binaries: await reachableBinaries(binaries, account), clusterDir, account };
}
