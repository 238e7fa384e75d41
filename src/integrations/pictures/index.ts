import type { Config } from '../../config.js';
import { folderStore } from './folder-store.js';
import { readS3Settings } from './s3-settings.js';
import { s3Store } from './s3-store.js';
import type { PictureStore } from './store.js';

export type { PictureStore };

/** A bucket when the environment names one, and otherwise the folder `IMAGES_DIR`. */
export function createPictureStore(config: Pick<Config, 'imagesDir' | 'environment'>): PictureStore {
  const s3 = readS3Settings(config.environment);
  return s3 ? s3Store(s3) : folderStore(config.imagesDir);
}
