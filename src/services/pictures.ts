import { randomBytes } from 'node:crypto';
import type { Database } from '../db/database.js';
import { CATALOG_LIMITS } from '../domain/catalog/limits.js';
import { type Picture, pictureFile } from '../domain/pictures.js';
import { type PictureFailureCode, processPicture } from '../integrations/pictures/process.js';
import { keyOfFile, type PictureStore } from '../integrations/pictures/store.js';
import { failure, type Result, success } from '../platform/result.js';
import { deleteCopiesExcept, listTextPictures } from '../repositories/content/text-pictures.js';
import {
  appendPicture,
  forgetReleasedPictures,
  listReleasedPictures,
  lockAndCountPictures,
  releasePicture,
} from '../repositories/pictures.js';

export interface PictureServices {
  db: Database;
  pictures: PictureStore;
}

export type StoredPicture = Omit<Picture, 'alt'>;

export const MAX_PICTURES_PER_PRODUCT = CATALOG_LIMITS.pictures;
// Long enough for open pages, and for a backup that began before the deletion.
const KEEP_RELEASED_HOURS = 24;
const MAX_KEYS_PER_SWEEP = 50_000;

/** Stores every size under a new key. If no row comes to hold that key, pass it to `releasePicture`. */
export async function storePicture(
  store: PictureStore,
  bytes: Buffer,
): Promise<Result<StoredPicture, PictureFailureCode>> {
  const processed = await processPicture(bytes);
  if (!processed.ok) return processed;
  const picture = processed.value;
  const key = randomBytes(12).toString('hex');
  const writes = await Promise.allSettled(
    picture.files.map((file) => store.put(pictureFile(key, file.width), file.bytes)),
  );
  const failed = writes.find((write) => write.status === 'rejected');
  if (failed) {
    await Promise.allSettled(picture.files.map((file) => store.remove(pictureFile(key, file.width))));
    throw failed.reason;
  }
  return success({ key, width: picture.width, height: picture.height });
}

/** For a picture that comes before the form that will hold it. It is cleared away after a day if none does. */
export async function stagePicture(
  { db, pictures }: PictureServices,
  bytes: Buffer,
): Promise<Result<StoredPicture, PictureFailureCode>> {
  const stored = await storePicture(pictures, bytes);
  if (stored.ok) await releasePicture(db, stored.value.key);
  return stored;
}

export async function isStored(store: PictureStore, { key, width }: StoredPicture): Promise<boolean> {
  return (await store.read(pictureFile(key, width))) !== undefined;
}

/** Adds a picture at the end of the product's gallery. */
export async function addProductPicture(
  { db, pictures }: PictureServices,
  productId: number,
  bytes: Buffer,
  alt: string,
): Promise<Result<Picture & { id: number }, PictureFailureCode | 'no-product' | 'gallery-full'>> {
  const stored = await stagePicture({ db, pictures }, bytes);
  if (!stored.ok) return stored;
  return db.transaction(async (tx) => {
    const total = await lockAndCountPictures(tx, productId);
    if (total === undefined) return failure('no-product', 'The product has been deleted.');
    if (total >= MAX_PICTURES_PER_PRODUCT)
      return failure('gallery-full', `A product can have at most ${MAX_PICTURES_PER_PRODUCT} pictures.`);
    const picture = { ...stored.value, alt };
    return success({ ...picture, id: await appendPicture(tx, productId, picture) });
  });
}

/**
 * Deletes only files that this database once held. A file it has never heard of is left alone:
 * the store may be shared with another shop, or the database may be the wrong one.
 * No trigger watches texts, so a picture in one stays released, and every sweep looks for it again.
 */
export async function sweepPictures({ db, pictures }: PictureServices): Promise<void> {
  const sources = await db.transaction(listTextPictures, { long: true });
  await deleteCopiesExcept(db, sources);
  const inTexts = sources.flatMap((source) => keyOfFile(source.replace('/images/', '')) ?? []);
  const released = await listReleasedPictures(db, KEEP_RELEASED_HOURS, MAX_KEYS_PER_SWEEP, inTexts);
  const unused = new Set(released.filter(({ held }) => !held).map(({ key }) => key));
  if (unused.size > 0) {
    for await (const name of pictures.list()) {
      if (unused.has(keyOfFile(name) ?? '')) await pictures.remove(name);
    }
  }
  await forgetReleasedPictures(
    db,
    released.map(({ key }) => key),
    KEEP_RELEASED_HOURS,
  );
}
