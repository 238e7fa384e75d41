// Tells whether dist/ was built from the sources as they are now. It goes by their contents, since git, Docker
// and copying all change the times of files.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = path.resolve(fileURLToPath(import.meta.url), '../..');
export const BUILD_RECORD = path.join(ROOT, 'dist/.built');

export function digestOfSources() {
  const sources = readdirSync(path.join(ROOT, 'src'), { recursive: true })
    .filter((name) => name.endsWith('.ts') && !path.basename(name).startsWith('.'))
    .map((name) => `src/${name.replaceAll(path.sep, '/')}`);
  const hash = createHash('sha256');
  for (const name of ['tsconfig.json', ...sources.sort()]) {
    const file = path.join(ROOT, name);
    if (existsSync(file)) hash.update(`${name}\0`).update(readFileSync(file));
  }
  return hash.digest('hex');
}

/** An installed package has no sources, and so is never stale. */
export function isBuildStale() {
  if (!existsSync(path.join(ROOT, 'src'))) return false;
  return !existsSync(BUILD_RECORD) || readFileSync(BUILD_RECORD, 'utf8') !== digestOfSources();
}
