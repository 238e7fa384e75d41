import { dumpDatabase, type Receiver } from '../../db/snapshot/dump.js';
import { type Entry, writeArchive } from '../../integrations/archive.js';
import type { PictureStore } from '../../integrations/pictures/index.js';
import { FORMAT_VERSION, MANIFEST, type Manifest, PICTURES, pieceName } from './format.js';

export interface ShopStorage {
  databaseUrl: string;
  pictures: PictureStore;
}

export interface BackupOptions {
  stop?: AbortSignal;
  /** Where the tables come from, when the caller already has them locked. */
  dump?(receive: Receiver): Promise<void>;
}

export interface BackupReport {
  tables: number;
  pictureFiles: number;
}

export async function backUp(
  { databaseUrl, pictures }: ShopStorage,
  file: string,
  { stop, dump = (receive) => dumpDatabase(databaseUrl, receive) }: BackupOptions = {},
): Promise<BackupReport> {
  const report = { tables: 0, pictureFiles: 0 };
  await writeArchive(file, async (append) => {
    function add(entry: Entry): Promise<void> {
      stop?.throwIfAborted();
      return append(entry);
    }

    await dump(async (layout, pieces) => {
      const createdAt = new Date().toISOString();
      const manifest: Manifest = {
        format: 'haberdash-backup',
        version: FORMAT_VERSION,
        createdAt,
        ...layout,
      };
      await add({ name: MANIFEST, data: Buffer.from(JSON.stringify(manifest, null, 2)) });
      let number = 0;
      for await (const { table, data } of pieces) await add({ name: pieceName(table, ++number), data });
      report.tables = layout.tables.length;
    });
    // A file is stored before its row and outlives it by a day, so listing afterwards finds all that the copy names.
    for await (const name of pictures.list()) {
      const data = await pictures.read(name);
      if (!data) continue;
      await add({ name: PICTURES + name, data });
      report.pictureFiles++;
    }
    stop?.throwIfAborted();
  });
  return report;
}
