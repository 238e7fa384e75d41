import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs/promises';
import path from 'node:path';
import { OwnerError } from '../../platform/owner-error.js';
import { handOver, type Placement } from './placement.js';
import { LOCALE, runProgram } from './programs.js';

export const USER = 'haberdash';
const PASSWORD_FILE = 'haberdash.password';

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

export function readPassword({ clusterDir }: Placement): Promise<string> {
  return fs.readFile(path.join(clusterDir, PASSWORD_FILE), 'utf8');
}
