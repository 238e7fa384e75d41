import { knownMigrations, migrate } from '../../db/migrate.js';
import { type Piece, whatDatabaseHolds } from '../../db/snapshot/catalog.js';
import { loadDatabase } from '../../db/snapshot/load.js';
import { BrokenArchive, type Entry, readArchive } from '../../integrations/archive.js';
import { isPictureFile, type PictureStore } from '../../integrations/pictures/store.js';
import { OwnerError } from '../../platform/owner-error.js';
import { type BackupReport, backUp, type ShopStorage } from './back-up.js';
import {
  FORMAT_VERSION,
  formatMark,
  MANIFEST,
  type Manifest,
  manifestSchema,
  PICTURES,
  TABLES,
  tableOfPiece,
} from './format.js';

export interface RestoreOptions {
  force?: boolean;
  /** Is given the means to back up the shop that `force` is about to replace. Nothing is changed if it throws. */
  saveReplaced?(backUpTo: (file: string) => Promise<BackupReport>): Promise<void>;
  /** From here on, a failure no longer means that the shop is as it was. */
  onCommit?(): void;
  stop?: AbortSignal;
}

export interface RestoreReport {
  createdAt: string;
  pictureFiles: number;
  /** Tables that somebody had added to the shop's database. */
  skippedTables: string[];
}

function tooNew(file: string): OwnerError {
  return new OwnerError(`${file} was made by a newer version of Haberdash. Upgrade before restoring it.`);
}

function parseJson(data: Buffer): unknown {
  try {
    return JSON.parse(data.toString());
  } catch {
    return undefined;
  }
}

/** Reads the whole file, so that nothing is changed for a backup that turns out to be damaged. */
async function verify(file: string, stop?: AbortSignal): Promise<Manifest> {
  let written: unknown;
  for await (const { name, data } of entriesOf(file, stop)) {
    if (name === MANIFEST) written = parseJson(data);
    if ((formatMark.safeParse(written).data?.version ?? 0) > FORMAT_VERSION) throw tooNew(file);
    if (name.startsWith(PICTURES) && !isPictureFile(name.slice(PICTURES.length))) {
      throw new BrokenArchive(`${name} is not a picture`);
    }
  }
  const manifest = manifestSchema.safeParse(written).data;
  if (!manifest) throw new BrokenArchive('it has no manifest');
  const known = await knownMigrations();
  if (manifest.migrations.some((name) => !known.includes(name))) throw tooNew(file);
  return manifest;
}

function alreadyAShop(): OwnerError {
  return new OwnerError('There is already a shop here. Add --force to replace it with the backup.');
}

async function* entriesOf(file: string, stop?: AbortSignal): AsyncGenerator<Entry> {
  for await (const entry of readArchive(file)) {
    stop?.throwIfAborted();
    yield entry;
  }
}

async function* piecesOf(entries: AsyncIterable<Entry>): AsyncGenerator<Piece> {
  for await (const { name, data } of entries) {
    if (name.startsWith(PICTURES)) return;
    if (name.startsWith(TABLES)) yield { table: tableOfPiece(name), data };
  }
}

/** Gives the number of files, and notes in `added` each that the store did not have. */
async function putPictures(
  store: PictureStore,
  entries: AsyncIterable<Entry>,
  added: string[],
): Promise<number> {
  const present = new Set<string>();
  for await (const name of store.list()) present.add(name);
  let count = 0;
  for await (const entry of entries) {
    if (!entry.name.startsWith(PICTURES)) continue;
    const name = entry.name.slice(PICTURES.length);
    if (!present.has(name)) added.push(name);
    await store.put(name, entry.data);
    count++;
  }
  return count;
}

async function removePictures(store: PictureStore, names: string[]): Promise<void> {
  for (const name of names) await store.remove(name);
}

export async function restore(
  storage: ShopStorage,
  file: string,
  { force = false, saveReplaced, onCommit, stop }: RestoreOptions = {},
): Promise<RestoreReport> {
  const { databaseUrl, pictures } = storage;
  const manifest = await verify(file, stop).catch((error: unknown) => {
    if (!(error instanceof BrokenArchive)) throw error;
    throw new OwnerError(`${file} is damaged or is not a Haberdash backup (${error.message}).`);
  });
  const holds = await whatDatabaseHolds(databaseUrl);
  if (holds === 'other tables') {
    throw new OwnerError("This database holds another program's tables. Restore into an empty one.");
  }
  if (holds === 'a shop' && !force) throw alreadyAShop();
  if (holds === 'nothing') await migrate(databaseUrl);

  let pictureFiles = 0;
  let sparePictures: string[] = [];
  try {
    const skippedTables = await loadDatabase(databaseUrl, manifest, piecesOf(entriesOf(file, stop)), {
      // The tables stay locked from here to the commit, so every order is in the saved backup or comes after the restore.
      async beforeReplacing({ hasBeenUsed, dump }): Promise<void> {
        if (!force && (await hasBeenUsed())) throw alreadyAShop();
        if (force && (holds !== 'nothing' || (await hasBeenUsed()))) {
          await saveReplaced?.((target) => backUp(storage, target, { dump, stop }));
        }
        // Pictures first: spare files do no harm if the tables then fail, but rows without their files would.
        pictureFiles = await putPictures(pictures, entriesOf(file, stop), sparePictures);
      },
      beforeCommit(): void {
        stop?.throwIfAborted();
        sparePictures = [];
        onCommit?.();
      },
    });
    return { createdAt: manifest.createdAt, pictureFiles, skippedTables };
  } catch (error) {
    await removePictures(pictures, sparePictures).catch(() => {});
    throw error;
  }
}
