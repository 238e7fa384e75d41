import { readdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { JOBS, readBackup } from './backup.js';
import type { Row } from './connection.js';
import { keptColumns, MOVED_TABLES, releasedQuery } from './moved-tables.js';
import { restoredShop, type Shop } from './restored-shop.js';

/** Each row of these is one named thing, and a migration may add others. */
const OPEN_TABLES: Record<string, string> = { settings: 'section', secrets: 'name', revisions: 'subject' };

const backup = readBackup();
let shop: Shop;

beforeAll(async () => {
  shop = await restoredShop();
});
afterAll(() => shop?.remove());

/** JSON documents are opened, so that a migration may add keys to them. */
function comparable(rows: Row[], columns: string[]) {
  const opened = (text?: string | null) =>
    /^\{"[^"]*": /.test(text ?? '') ? JSON.parse(String(text)) : text;
  return rows
    .map((row) => columns.map((column) => [column, row[column]] as const))
    .sort((a, b) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1))
    .map((cells) => Object.fromEntries(cells.map(([column, text]) => [column, opened(text)])));
}

describe('the backup of release 1, restored', () => {
  it.each(backup.manifest.tables)('has every row and column of $name', async (table) => {
    const saved = backup.rowsOf(table);
    const key = OPEN_TABLES[table.name];
    const restored = (await shop.db.rows(releasedQuery(table))).filter(
      (row) => !key || saved.some((old) => old[key] === row[key]),
    );
    // A restore renews these tokens, which tells running processes to read everything again.
    const columns = table.name === 'revisions' ? ['subject'] : keptColumns(table);
    expect(comparable(restored, columns)).toMatchObject(comparable(saved, columns));
  });

  it('has every pending job', async () => {
    const restored = await shop.db.rows(`
      SELECT j.task_identifier AS task, j.queue_name, p.payload, j.priority, j.run_at, j.attempts,
             j.max_attempts, j.last_error, j.key, j.created_at, j.updated_at
      FROM graphile_worker.jobs j JOIN graphile_worker._private_jobs p USING (id)
      WHERE j.locked_at IS NULL`);
    const saved = backup.rowsOf(JOBS);
    expect(saved.map(({ task }) => task)).toEqual(
      expect.arrayContaining(['send-mail', 'advance-order', 'count-sales', 'send-stock-alerts']),
    );
    expect(restored).toEqual(expect.arrayContaining(saved));
  });

  it('goes on numbering where the release stopped', async () => {
    const saved = Object.entries(backup.manifest.sequences).filter(
      ([name]) => !MOVED_TABLES[name.replace(/_id_seq$/, '')]?.renumbered,
    );
    const restored = [];
    for (const [name] of saved) {
      restored.push([name, await shop.db.value(`SELECT last_value + is_called::int FROM "${name}"`)]);
    }
    expect(restored).toEqual(saved);
  });

  it('has every picture, byte for byte', async () => {
    const folder = path.join(shop.cwd, 'product_images');
    const names = await readdir(folder, { recursive: true });
    expect(backup.pictures.size).toBeGreaterThan(0);
    for (const [name, bytes] of backup.pictures) {
      const file = names.find((found) => path.basename(found) === name) ?? name;
      expect((await readFile(path.join(folder, file))).equals(bytes), name).toBe(true);
    }
  });
});
