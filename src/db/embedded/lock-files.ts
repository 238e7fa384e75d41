import { readFile, rm } from 'node:fs/promises';
import path from 'node:path';

export const PID_FILE = 'postmaster.pid';
export const SOCKET_FILE = '.s.PGSQL.5432';

/** What a server wrote about itself. It may have been killed since, and the file may be a copy of another folder's. */
export interface Postmaster {
  processId: number;
  /** The path of its cluster when it started. */
  clusterDir: string;
  port: number;
  /** Empty until the socket is made, and for a server that has none. */
  socketDir: string;
  wasReady: boolean;
}

export async function readPostmaster(folder: string): Promise<Postmaster | undefined> {
  const record = await readFile(path.join(folder, PID_FILE), 'utf8').catch(() => '');
  const [processId, clusterDir, , port, socketDir = '', , , status] = record.split(/\r?\n/);
  if (!clusterDir) return undefined;
  const wasReady = status?.trim() === 'ready';
  return { processId: Number(processId), clusterDir, port: Number(port), socketDir, wasReady };
}

/** PostgreSQL trusts these files for as long as any process has the recorded id, as the original of a copy does. */
export async function clearLockFiles(folder: string): Promise<void> {
  for (const name of [PID_FILE, `${SOCKET_FILE}.lock`]) await rm(path.join(folder, name), { force: true });
}
