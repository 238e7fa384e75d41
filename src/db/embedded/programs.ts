import { type SpawnOptions, spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { OwnerError } from '../../platform/owner-error.js';
import type { Placement } from './placement.js';

export const ON_WINDOWS = process.platform === 'win32';
/** Under the plain C locale, trigram search ignores every letter outside ASCII. */
export const LOCALE = ON_WINDOWS ? 'en-US' : process.platform === 'darwin' ? 'en_US.UTF-8' : 'C.UTF-8';
/** Windows ends a program with this code, and no words, when a DLL that it needs is missing. */
const DLL_NOT_FOUND = 0xc0000135;

export function programPath({ binaries }: Placement, name: string): string {
  return path.join(binaries.folder, 'bin', name);
}

export function spawnOptions({ account }: Placement): SpawnOptions {
  // The shop's own environment holds secrets, and PG* variables meant for another server.
  const { PATH, SystemRoot, COMSPEC } = process.env;
  const env = { PATH, SystemRoot, COMSPEC, LC_ALL: LOCALE };
  // Ctrl-C must reach only the shop, which still needs the database while it drains. On Windows a hidden
  // console sees to that, whereas the children of a detached process would each open a window.
  return { ...account, cwd: path.parse(process.cwd()).root, env, detached: !ON_WINDOWS, windowsHide: true };
}

export function assertRuntimeFound(exitCode: number | null): void {
  if (exitCode !== DLL_NOT_FOUND) return;
  throw new OwnerError(
    'The embedded database needs the Microsoft Visual C++ runtime (exit code 0xC0000135). Install the latest Visual C++ Redistributable for x64, or set DATABASE_URL.',
  );
}

export async function runProgram(placement: Placement, name: string, args: string[]): Promise<void> {
  const child = spawn(programPath(placement, name), args, {
    ...spawnOptions(placement),
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const [[code, signal], complaint] = await Promise.all([once(child, 'close'), text(child.stderr)]);
  if (code === 0) return;
  assertRuntimeFound(code);
  const reason = complaint.trim() || `it ended with ${signal ?? `exit code ${code}`}`;
  throw new OwnerError(`The embedded database's ${name} failed: ${reason}`);
}
