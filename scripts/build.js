// Compiles src/ into an emptied dist/, so that no file outlives its source.
import { spawnSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { BUILD_RECORD, digestOfSources } from './sources.js';

// Taken first, so that an edit made during the build counts as a change.
const digest = digestOfSources();
rmSync('dist', { recursive: true, force: true });
const { status } = spawnSync('tsc', { stdio: 'inherit', shell: true });
if (status !== 0) process.exit(1);
chmodSync('dist/cli.js', 0o755);
writeFileSync(BUILD_RECORD, digest);
