import { randomUUID } from 'node:crypto';
import { mkdir, opendir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { errorCode } from '../../platform/error-code.js';
import { checkedName, isPictureFile, type PictureStore } from './store.js';

function unlessMissing(error: unknown): undefined {
  if (errorCode(error) !== 'ENOENT') throw error;
}

/** Several processes may share the folder. It is created at the first write. */
export function folderStore(folder: string): PictureStore {
  const pathOf = (name: string): string => path.join(folder, checkedName(name));
  return {
    async put(name, bytes): Promise<void> {
      const target = pathOf(name);
      const draft = path.join(folder, `.${randomUUID()}.part`);
      await mkdir(folder, { recursive: true });
      try {
        await writeFile(draft, bytes, { flush: true });
        await rename(draft, target);
      } catch (error) {
        await rm(draft, { force: true });
        throw error;
      }
    },
    read: async (name) => readFile(pathOf(name)).catch(unlessMissing),
    remove: async (name) => rm(pathOf(name), { force: true }),
    async *list(): AsyncIterable<string> {
      for await (const entry of (await opendir(folder).catch(unlessMissing)) ?? []) {
        if (isPictureFile(entry.name)) yield entry.name;
      }
    },
  };
}
