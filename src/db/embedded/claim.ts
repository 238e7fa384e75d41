// A cluster that is kept outside its data folder is reached through a pointer, and copying the folder copies only
// that. So the cluster records which pointer is its own, by marks that a rename keeps and a copy does not.
import { existsSync } from 'node:fs';
import * as fs from 'node:fs/promises';
import path from 'node:path';
import { OwnerError } from '../../platform/owner-error.js';

export const LOCATION_FILE = 'postgres-location';
export const CLAIM_FILE = 'haberdash.claim';

export interface Pointer {
  /** The location file, or a link that the owner has put in the cluster's place. */
  file: string;
  clusterDir: string;
}

function missing({ file, clusterDir }: Pointer): OwnerError {
  return new OwnerError(
    `The database at ${clusterDir} is missing. Put it back, or delete ${file} to start an empty shop.`,
  );
}

/** Half a record would lose the way to the database. Callers take turns, so the draft needs no name of its own. */
async function writeRecord(file: string, text: string): Promise<void> {
  await fs.writeFile(`${file}-new`, text, { flush: true });
  await fs.rename(`${file}-new`, file);
}

export function pointAt(dataDir: string, clusterDir: string): Promise<void> {
  return writeRecord(path.join(dataDir, LOCATION_FILE), `${clusterDir}\n`);
}

/** Undefined for a data folder that holds its cluster. */
export async function findPointer(dataDir: string): Promise<Pointer | undefined> {
  const file = path.join(dataDir, LOCATION_FILE);
  if (existsSync(file)) {
    const pointer = { file, clusterDir: (await fs.readFile(file, 'utf8')).trim() };
    if (!path.isAbsolute(pointer.clusterDir) || !existsSync(path.dirname(pointer.clusterDir)))
      throw missing(pointer);
    return pointer;
  }
  const link = path.join(dataDir, 'postgres');
  const target = await fs.readlink(link).catch(() => undefined);
  if (!target) return undefined;
  if (!existsSync(link)) throw missing({ file: link, clusterDir: target });
  const clusterDir = await fs.realpath(link);
  return clusterDir.startsWith(dataDir + path.sep) ? undefined : { file: link, clusterDir };
}

/** The number of a deleted file is given out again, so the time of its making is added. */
async function identityOf(file: string): Promise<string | undefined> {
  const found = await fs.lstat(file, { bigint: true }).catch(() => undefined);
  return found && `${found.ino}:${found.birthtimeNs}`;
}

async function readClaim({ clusterDir }: Pointer): Promise<{ identity?: string; file?: string }> {
  const record = await fs.readFile(path.join(clusterDir, CLAIM_FILE), 'utf8').catch(() => '');
  const [identity, file] = record.split('\n');
  return { identity, file };
}

/**
 * Release 1 recorded no claim, but it wrote the location file before it made the cluster, and any copy is younger.
 * A link is always younger than its cluster, but only a copied one is younger than its own date.
 */
async function isFirstHand({ file, clusterDir }: Pointer): Promise<boolean> {
  const pointer = await fs.lstat(file);
  const dated = pointer.isSymbolicLink()
    ? pointer
    : await fs.stat(path.join(clusterDir, 'PG_VERSION')).catch(() => undefined);
  return !dated || (pointer.birthtimeMs || pointer.ctimeMs) <= dated.mtimeMs;
}

/** False when the folder may as well be a copy as have been moved from another disk. A certain copy is refused. */
export async function ownsCluster(pointer: Pointer): Promise<boolean> {
  const claim = await readClaim(pointer);
  if (!claim.file) return isFirstHand(pointer);
  if (claim.identity === (await identityOf(pointer.file))) return true;
  if (claim.identity !== (await identityOf(claim.file))) return false;
  throw new OwnerError(
    `${path.dirname(pointer.file)} is a copy that holds no database: the one at ${pointer.clusterDir} belongs to ${path.dirname(claim.file)}. To copy that shop, back it up there, delete ${pointer.file} and restore here.`,
  );
}

export async function recordClaim(dataDir: string): Promise<void> {
  const pointer = await findPointer(dataDir);
  if (!pointer) return;
  const [claim, identity] = [await readClaim(pointer), await identityOf(pointer.file)];
  if (claim.identity === identity && claim.file === pointer.file) return;
  await writeRecord(path.join(pointer.clusterDir, CLAIM_FILE), `${identity}\n${pointer.file}\n`);
}
