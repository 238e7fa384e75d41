import { existsSync, readFileSync } from 'node:fs';
import { Command } from 'commander';
import { Interrupted } from '../platform/owner-error.js';
import { packagePath } from '../platform/package-path.js';
import { troubleIn } from '../platform/trouble.js';
import { addAdminCommand } from './admin.js';
import { addBackupCommands } from './backup.js';
import { addExportCommand } from './export.js';
import { addImportCommand } from './import.js';
import { addStartCommand } from './start.js';

function createProgram(): Command {
  const { description, version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
  const program = new Command('haberdash').description(description).version(version);
  addStartCommand(program);
  addAdminCommand(program);
  addImportCommand(program);
  addExportCommand(program);
  addBackupCommands(program);
  return program;
}

export async function runProgram(): Promise<void> {
  try {
    // Variables that are already set win over the file.
    if (existsSync('.env')) process.loadEnvFile('.env');
    await createProgram().parseAsync();
  } catch (error) {
    console.error(troubleIn(error)?.replace(/\s*\n\s*/g, ' ') ?? error);
    if (error instanceof Interrupted) process.exit(130);
    process.exitCode = 1;
  }
  // Work that outlasted a shutdown's time limit must not keep the process alive.
  setTimeout(() => process.exit(), 1_000).unref();
}
