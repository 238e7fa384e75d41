import { chmod, mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';

/** A temporary folder that PostgreSQL's account can reach when the tests run as root. */
export async function makeScratchFolder() {
  const folder = await mkdtemp(path.join(tmpdir(), 'haberdash-test-'));
  await chmod(folder, 0o755);
  return folder;
}
