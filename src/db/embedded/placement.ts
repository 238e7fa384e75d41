import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import * as fs from 'node:fs/promises';
import path from 'node:path';
import { OwnerError } from '../../platform/owner-error.js';
import { type Binaries, findBinaries } from './binaries.js';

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
const LOCATION_FILE = 'postgres-location';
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

async function chooseAccount(clusterDir: string): Promise<Account> {
  const existing = await fs.stat(clusterDir).catch(() => undefined);
  const owner = existing && lookUp(String(existing.uid));
  if (owner) return owner;
  const account = ACCOUNT_NAMES.map(lookUp).find(Boolean);
  if (!account) {
    throw new OwnerError('PostgreSQL cannot run as root. Add a user named haberdash, or set DATABASE_URL.');
  }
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

async function recordedCluster(dataDir: string): Promise<string | undefined> {
  const record = path.join(dataDir, LOCATION_FILE);
  if (!existsSync(record)) return undefined;
  const clusterDir = (await fs.readFile(record, 'utf8')).trim();
  if (!existsSync(path.dirname(clusterDir))) {
    throw new OwnerError(
      `The database at ${clusterDir} is missing. Put it back, or delete ${record} to start an empty shop.`,
    );
  }
  return clusterDir;
}

export async function placeCluster(dataDir: string): Promise<Placement> {
  const binaries = await findBinaries();
  let clusterDir = (await recordedCluster(dataDir)) ?? path.join(dataDir, 'postgres');
  if (process.getuid?.() !== 0) return { binaries, clusterDir, account: undefined };

  const account = await chooseAccount(clusterDir);
  if (!canReach(account, path.dirname(clusterDir))) {
    if (existsSync(clusterDir)) {
      throw new OwnerError(
        `PostgreSQL runs as user ${account.uid}, who cannot reach ${clusterDir}. Move DATA_DIR out of the private folder.`,
      );
    }
    clusterDir = path.join(await makeReachableFolder('shop-'), 'postgres');
    await fs.writeFile(path.join(dataDir, LOCATION_FILE), `${clusterDir}\n`);
  }
  return { binaries: await reachableBinaries(binaries, account), clusterDir, account };
}
