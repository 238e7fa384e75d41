import type { Stats } from 'node:fs';
import { stat } from 'node:fs/promises';
import path from 'node:path';
import type { Command } from 'commander';
import { createPictureStore } from '../integrations/pictures/index.js';
import { errorCode } from '../platform/error-code.js';
import { OwnerError } from '../platform/owner-error.js';
import { backUp, type ShopStorage } from '../services/backup/back-up.js';
import { restore } from '../services/backup/restore.js';
import { withDatabase } from './open-shop.js';

/** Neither command migrates first, so a backup taken before an upgrade is of the database as it was. */
function withStorage<Result>(
  failure: string,
  work: (storage: ShopStorage) => Promise<Result>,
): Promise<Result> {
  return withDatabase(async (config, databaseUrl) => {
    try {
      return await work({ databaseUrl, pictures: createPictureStore(config) });
    } catch (error) {
      // An error with a code comes from the disk or the database, and its message names the cause.
      throw errorCode(error) ? new OwnerError(`${failure}: ${(error as Error).message}`) : error;
    }
  });
}

function look(file: string): Promise<Stats | undefined> {
  return stat(file).catch(() => undefined);
}

async function runBackup(file: string): Promise<void> {
  if (!(await look(path.dirname(file)))?.isDirectory() || (await look(file))?.isDirectory()) {
    throw new OwnerError(`Cannot write ${file}. Name a file in a folder that exists.`);
  }
  const report = await withStorage('No backup was written', (storage) => backUp(storage, file));
  const megabytes = ((await stat(file)).size / 1e6).toFixed(1);
  console.log(
    `Saved ${report.tables} tables and ${report.pictureFiles} picture files in ${file} (${megabytes} MB).`,
  );
}

async function runRestore(file: string, options: { force?: boolean }): Promise<void> {
  if (!(await look(file))?.isFile()) throw new OwnerError(`There is no file at ${file}.`);
  const report = await withStorage('The shop was not restored', (storage) => restore(storage, file, options));
  console.log(
    `Restored the shop as it was at ${report.createdAt}, with ${report.pictureFiles} picture files.`,
  );
  if (report.skippedTables.length > 0) {
    console.log(
      `These tables are not the shop's own, and were left out: ${report.skippedTables.join(', ')}.`,
    );
  }
}

export function addBackupCommands(program: Command): void {
  program
    .command('backup <file>')
    .description('save the whole shop, pictures included, in one file')
    .action(runBackup);
  program
    .command('restore <file>')
    .description('verify a backup and load it')
    .option('--force', 'replace the shop that is here')
    .action(runRestore);
}
