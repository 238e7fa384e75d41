import { rm } from 'node:fs/promises';
import path from 'node:path';
import { useEmbeddedPostgres } from '../../src/db/embedded/index.js';
import { makeScratchFolder } from './scratch-folder.js';

/** An embedded server that leaves nothing behind once it is closed. */
export async function startThrowAwayPostgres() {
  const dataDir = await makeScratchFolder();
  const postgres = await useEmbeddedPostgres({ dataDir, durable: false });
  async function close() {
    await postgres.release();
    for (const folder of [path.dirname(postgres.clusterDir), dataDir]) {
      await rm(folder, { recursive: true, force: true });
    }
  }
  return { url: postgres.url, close };
}
