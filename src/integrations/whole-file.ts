import { createHash, randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import { type FileHandle, open, readdir, rename, rm, stat } from 'node:fs/promises';
import { hostname } from 'node:os';
import path from 'node:path';
import { isRunning } from '../platform/processes.js';

const MACHINE = createHash('sha256').update(hostname()).digest('hex').slice(0, 6);
/** A draft is named after its machine and process, so that a later run can tell whether it is still wanted. */
const DRAFT = /\.([0-9a-f]{6})-(\d+)-[0-9a-f]{8}\.part$/;
/** What release 1 added to the name of a backup, or of an export. */
const RELEASED_DRAFT = /\.([0-9a-f]{8}\.part|\d+\.partial)$/;
const ABANDONED_AFTER_MS = 3_600_000;

const openDrafts = new Set<string>();
process.on('exit', () => {
  for (const draft of openDrafts) rmSync(draft, { force: true });
});

/** Writes a draft and renames it, so that a failure leaves an earlier file whole. A pipe or a device is written to directly. */
export async function writeWholeFile(
  file: string,
  fill: (output: FileHandle) => Promise<void>,
  mode?: number,
): Promise<void> {
  if ((await stat(file).catch(() => undefined))?.isFile() === false) {
    const device = await open(file, 'w');
    return fill(device).finally(() => device.close());
  }
  const draft = `${file}.${MACHINE}-${process.pid}-${randomBytes(4).toString('hex')}.part`;
  const output = await open(draft, 'wx', mode);
  openDrafts.add(draft);
  try {
    await fill(output)
      .then(() => output.sync())
      .finally(() => output.close());
    await rename(draft, file);
  } finally {
    await rm(draft, { force: true });
    openDrafts.delete(draft);
  }
}

async function isAbandoned(draft: string, file: string): Promise<boolean> {
  const [, machine, processId] = DRAFT.exec(draft) ?? [];
  if (!machine) return draft !== file && draft.replace(RELEASED_DRAFT, '') === file;
  if (machine === MACHINE && !isRunning(Number(processId))) return true;
  return Date.now() - (await stat(draft)).mtimeMs > ABANDONED_AFTER_MS;
}

/** Removes the drafts that killed processes left in the folder of `file`. One that cannot be removed is no error. */
export async function removeDraftsBeside(file: string): Promise<void> {
  const folder = path.dirname(file);
  for (const name of await readdir(folder).catch(() => [])) {
    const draft = path.resolve(folder, name);
    if (await isAbandoned(draft, path.resolve(file)).catch(() => false)) await rm(draft).catch(() => {});
  }
}
