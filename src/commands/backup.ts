import { randomBytes } from 'node:crypto';
import type { Stats } from 'node:fs';
import { mkdir, stat } from 'node:fs/promises';
import path from 'node:path';
import { type Command, Option } from 'commander';
import { createPictureStore } from '../integrations/pictures/index.js';
import { Interrupted, OwnerError } from '../platform/owner-error.js';
import { withOutcome } from '../platform/trouble.js';
import { type BackupReport, backUp } from '../services/backup/back-up.js';
import { restore } from '../services/backup/restore.js';
import { withDatabase } from './open-shop.js';

interface RestoreFlags {
  force?: boolean;
  backup: boolean;
  backupTo?: string;
}

function look(file: string): Promise<Stats | undefined> {
  return stat(file).catch(() => undefined);
}

async function assertWritable(file: string): Promise<void> {
  if (!(await look(path.dirname(file)))?.isDirectory() || (await look(file))?.isDirectory()) {
    throw new OwnerError(`Cannot write ${file}. Name a file in a folder that exists.`);
  }
}

/** It does not migrate first, so a backup taken before an upgrade is of the database as it was. */
async function runBackup(file: string): Promise<void> {
  await assertWritable(file);
  const report = await withDatabase((config, databaseUrl, stop) =>
    backUp({ databaseUrl, pictures: createPictureStore(config) }, file, { stop }),
  ).catch((error: unknown) => {
    throw withOutcome(error, `No backup was written to ${file}.`);
  });
  const megabytes = Math.max(0.1, (await stat(file)).size / 1e6).toFixed(1);
  console.log(
    `Saved ${report.tables} tables and ${report.pictureFiles} picture files in ${file} (${megabytes} MB).`,
  );
}

/** Each has a name of its own, so that restoring twice cannot overwrite the only copy of the first shop. */
async function newBackupIn(dataDir: string): Promise<string> {
  const folder = path.join(dataDir, 'backups');
  await mkdir(folder, { recursive: true });
  const time = new Date().toISOString().replace(/:|\.\d+/g, '');
  return path.join(folder, `before-restore-${time}-${randomBytes(2).toString('hex')}.tar.gz`);
}

async function saveReplaced(
  backUpTo: (file: string) => Promise<BackupReport>,
  { dataDir, backupTo }: { dataDir: string; backupTo: string | undefined },
): Promise<void> {
  try {
    const file = backupTo ?? (await newBackupIn(dataDir));
    await backUpTo(file);
    console.log(`Saved a backup of the shop that is being replaced in ${file}`);
  } catch (error) {
    if (error instanceof Interrupted) throw error;
    throw withOutcome(
      error,
      `The shop that is here could not be saved in ${backupTo ?? dataDir}: choose another place with --backup-to FILE, or add --no-backup to replace it unsaved.`,
    );
  }
}

async function runRestore(file: string, { force, backup, backupTo }: RestoreFlags): Promise<void> {
  if (!(await look(file))?.isFile()) throw new OwnerError(`There is no file at ${file}.`);
  if (backupTo) await assertWritable(backupTo);
  if (backupTo && (await look(backupTo))) {
    throw new OwnerError(`${backupTo} exists already. Give --backup-to the name of a new file.`);
  }
  let outcome = 'Nothing was restored, and the shop is as it was.';
  const report = await withDatabase((config, databaseUrl, stop) => {
    return restore({ databaseUrl, pictures: createPictureStore(config) }, file, {
      force,
      stop,
      saveReplaced: backup ? (backUpTo) => saveReplaced(backUpTo, { ...config, backupTo }) : undefined,
      onCommit(): void {
        outcome = 'This was the last step, so the shop is either wholly restored or as it was.';
      },
    });
  }).catch((error: unknown) => {
    throw withOutcome(error, outcome);
  });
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
    .option('--force', 'replace the shop that is here, after saving a backup of it')
    .option('--backup-to <file>', 'where --force saves that backup, instead of in DATA_DIR/backups')
    .addOption(
      new Option('--no-backup', 'let --force replace the shop without saving it').conflicts('backupTo'),
    )
    .action(runRestore);
}
