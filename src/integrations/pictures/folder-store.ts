import { mkdir, opendir, readFile, rm } from 'node:fs/promises';
import path from 'node:path';
import { errorCode } from '../../platform/error-code.js';
import { removeDraftsBeside, writeWholeFile } from '../whole-file.js';
import { checkedName, isPictureFile, type PictureStore } from './store.js';

function unlessMissing(error: unknown): undefined {
  if (errorCode(error) !== 'ENOENT') throw error;
}

/** Several processes may share the folder. It is created at the first write. */
export function folderStore(folder: string): PictureStore {
  const pathOf = (name: string): string => path.join(folder, checkedName(name));
  let tidied: Promise<void> | undefined;
  return {
    async put(name, bytes): Promise<void> {
      const target = pathOf(name);
      await mkdir(folder, { recursive: true });
      tidied ??= removeDraftsBeside(target);
      await tidied;
      await writeWholeFile(target, (output) => output.writeFile(bytes));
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
