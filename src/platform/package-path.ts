import path from 'node:path';
import { fileURLToPath } from 'node:url';

// Two levels up from both src/platform and dist/platform.
const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** A file that ships with the program, wherever the program is installed or started from. */
export function packagePath(...parts: string[]): string {
  return path.join(ROOT, ...parts);
}
