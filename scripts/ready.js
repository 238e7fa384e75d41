// Lets npm scripts work on a fresh clone or after a pull: installs what is missing and, with --build,
// compiles what has changed. It runs before any dependency exists, so it uses only Node.
import './check-node.js';
import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { isBuildStale } from './sources.js';

function npm(doing, command) {
  console.log(`${doing}…`);
  const { status } = spawnSync(`npm ${command}`, { stdio: 'inherit', shell: true });
  if (status !== 0) process.exit(status ?? 1);
}

function packagesIn(lockfile) {
  return existsSync(lockfile) ? JSON.parse(readFileSync(lockfile, 'utf8')).packages : {};
}

function needsInstall() {
  // A linked node_modules belongs to another checkout, which `npm ci` would empty.
  if (lstatSync('node_modules', { throwIfNoEntry: false })?.isSymbolicLink()) return false;
  const installed = packagesIn('node_modules/.package-lock.json');
  return Object.entries(packagesIn('package-lock.json')).some(
    ([name, wanted]) => name !== '' && !wanted.optional && installed[name]?.version !== wanted.version,
  );
}

if (needsInstall()) npm('Installing dependencies', 'ci --include=dev --no-audit --no-fund --loglevel=error');
if (process.argv.includes('--build') && isBuildStale()) npm('Building', 'run --silent build');
