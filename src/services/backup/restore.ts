import { knownMigrations, migrate } from '../../db/migrate.js';
import { type Piece, whatDatabaseHolds } from '../../db/snapshot/catalog.js';
import { loadDatabase } from '../../db/snapshot/load.js';
import { BrokenArchive, readArchive } from '../../integrations/archive.js';
import { isPictureFile } from '../../integrations/pictures/store.js';
import { OwnerError } from '../../platform/owner-error.js';
import type { ShopStorage } from './back-up.js';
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
async function verify(file: string): Promise<Manifest> {
  let written: unknown;
  for await (const { name, data } of readArchive(file)) {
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

async function assertMayReplace(databaseUrl: string, force: boolean): Promise<void> {
  const holds = await whatDatabaseHolds(databaseUrl);
  if (holds === 'other tables') {
    throw new OwnerError("This database holds another program's tables. Restore into an empty one.");
  }
  if (holds === 'a shop' && !force) {
    throw new OwnerError('There is already a shop here. Add --force to replace it with the backup.');
  }
}

async function* piecesOf(file: string): AsyncGenerator<Piece> {
  for await (const { name, data } of readArchive(file)) {
    if (name.startsWith(PICTURES)) return;
    if (name.startsWith(TABLES)) yield { table: tableOfPiece(name), data };
  }
}

export async function restore(
  { databaseUrl, pictures }: ShopStorage,
  file: string,
  { force = false } = {},
): Promise<RestoreReport> {
  const manifest = await verify(file).catch((error: unknown) => {
    if (!(error instanceof BrokenArchive)) throw error;
    throw new OwnerError(
      `${file} is damaged or is not a Haberdash backup (${error.message}). Nothing was changed.`,
    );
  });
  await assertMayReplace(databaseUrl, force);
  await migrate(databaseUrl);

  // Pictures first: spare files do no harm if the tables then fail, but rows without their files would.
  let pictureFiles = 0;
  for await (const { name, data } of readArchive(file)) {
    if (!name.startsWith(PICTURES)) continue;
    await pictures.put(name.slice(PICTURES.length), data);
    pictureFiles++;
  }
  const skippedTables = await loadDatabase(databaseUrl, manifest, piecesOf(file));
  return { createdAt: manifest.createdAt, pictureFiles, skippedTables };
}
