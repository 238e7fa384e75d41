import { readArchive } from './archive.js';
import { fixturePath } from './fixture.js';

export interface Table {
  name: string;
  columns: string[];
}

interface Manifest {
  createdAt: string;
  tables: Table[];
  sequences: Record<string, string>;
}

export const JOBS: Table = {
  name: 'graphile_worker.jobs',
  columns:
    'task queue_name payload priority run_at attempts max_attempts last_error key created_at updated_at'.split(
      ' ',
    ),
};

const ESCAPES: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

function readCell(cell: string) {
  return cell === '\\N' ? null : cell.replace(/\\(.)/g, (_, letter) => ESCAPES[letter] ?? letter);
}

/** The released backup, read without the shop's code so that a fault in that code cannot hide itself. */
export function readBackup() {
  const files = readArchive(fixturePath('backup.tar.gz'));
  const under = (folder: string) => [...files].filter(([name]) => name.startsWith(folder));
  return {
    manifest: JSON.parse(String(files.get('manifest.json'))) as Manifest,
    pictures: new Map(under('pictures/').map(([name, bytes]) => [name.slice('pictures/'.length), bytes])),
    /** Each value is the text that PostgreSQL prints for it. */
    rowsOf({ name, columns }: Table) {
      const text = Buffer.concat(under(`tables/${name}/`).map(([, bytes]) => bytes)).toString();
      return text
        .split('\n')
        .slice(0, -1)
        .map((line) => Object.fromEntries(line.split('\t').map((cell, at) => [columns[at], readCell(cell)])));
    },
  };
}
