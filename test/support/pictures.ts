import sharp from 'sharp';
import type { PictureStore } from '../../src/integrations/pictures/store.js';

/** A picture of one colour. Finish it with a format: `await plainPicture().jpeg().toBuffer()`. */
export function plainPicture(width = 400, height = 300, background = '#c83232') {
  return sharp({ create: { width, height, channels: 3, background } });
}

export async function storedFiles(store: PictureStore) {
  const names: string[] = [];
  for await (const name of store.list()) names.push(name);
  return names.sort();
}
